"""Tells when the process grows beyond its limit of memory."""

from __future__ import annotations

import mmap
import os
import sys

# Opened once, since the server opens no path after its start.
_STATM = os.open("/proc/self/statm", os.O_RDONLY) if os.path.exists("/proc/self/statm") else None


def resident_bytes() -> int:
    """Without /proc this is the peak so far, and on Windows it is 0."""
    if sys.platform == "win32":
        return 0
    if _STATM is not None:
        return int(os.pread(_STATM, 200, 0).split()[1]) * mmap.PAGESIZE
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
