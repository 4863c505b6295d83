"""The known symbol that is nearest to a mistyped one."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable
from difflib import get_close_matches

_NEIGHBOURS = 25
_LONGEST_COMPARED = 100


class Speller:
    """A slip leaves the start or the end of a name intact, so only the names that sort next to
    it, read forwards or backwards, are compared. That keeps the cost flat in a large rule base.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._names = {_folded(name): name for name in names}
        self._forwards = sorted(self._names)
        self._backwards = sorted(name[::-1] for name in self._names)

    def nearest(self, name: str) -> str | None:
        typed = _folded(name)
        candidates = _around(self._forwards, typed)
        candidates += [reverse[::-1] for reverse in _around(self._backwards, typed[::-1])]
        close = get_close_matches(typed, set(candidates), n=1, cutoff=0.4)
        return self._names[close[0]] if close else None


def _folded(name: str) -> str:
    return name[:_LONGEST_COMPARED].casefold()


def _around(names: list[str], name: str) -> list[str]:
    place = bisect(names, name)
    return names[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]
