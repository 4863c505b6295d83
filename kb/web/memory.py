"""Tells when the process grows beyond its limit of memory."""

from __future__ import annotations

import mmap
import sys
from pathlib import Path


def resident_bytes() -> int:
    """Without /proc this is the peak so far, and on Windows it is 0."""
    try:
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024


class MemoryWatch:
    """An allocator may keep what was freed, so only growth beyond the limit counts."""

    def __init__(self, limit: int) -> None:
        self._limit, self._last = limit, resident_bytes()

    def has_grown_too_far(self) -> bool:
        before, self._last = self._last, resident_bytes()
        return self._last > max(self._limit, before)

    def is_over(self) -> bool:
        self._last = resident_bytes()
        return self._last > self._limit
