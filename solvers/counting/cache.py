"""Counts of the components met so far, in bounded memory."""

from __future__ import annotations

from collections import OrderedDict

_MAX_BYTES = 2**29
_ENTRY_OVERHEAD = 170


class ComponentCache:
    """Evicts the least recently used."""

    def __init__(self) -> None:
        self._counts: OrderedDict[bytes, int] = OrderedDict()
        self._bytes = 0
        self.stored = 0  # the evicted too

    def get(self, component: bytes) -> int | None:
        count = self._counts.get(component)
        if count is not None:
            self._counts.move_to_end(component)
        return count

    def put(self, component: bytes, count: int) -> None:
        self._counts[component] = count
        self.stored += 1
        self._bytes += _entry_bytes(component, count)
        while self._bytes > _MAX_BYTES:
            self._bytes -= _entry_bytes(*self._counts.popitem(last=False))


def _entry_bytes(component: bytes, count: int) -> int:
    return _ENTRY_OVERHEAD + len(component) + count.bit_length() // 7
