"""Warns of a symbol that the knowledge base lacks, and finds the known one that is nearest."""

from __future__ import annotations

import re
from bisect import bisect, insort
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain

from cnf.errors import UnknownSymbolWarning, shorten, warn
from cnf.formats.document import Document
from cnf.sentence import Sentence, Symbol, postorder
from cnf.text.lookalikes import is_spelled_exactly, spell_exactly
from cnf.text.names import spell_name
from cnf.text.notations import meant_by, remark_on
from cnf.text.suggestions import closest
from kb.engine.symbols import SymbolTable
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError

_NEIGHBOURS = 25
_LONGEST_COMPARED = 100
_NAMES_PER_RUN = 10_000
# Python keeps every distinct warning, so a program that asks about new symbols would leak.
_MOST_WARNINGS = 1000


class Speller:
    def __init__(self) -> None:
        self._warnings_left = _MOST_WARNINGS
        self._index: _Index | None = None

    def warn_of_unknown_symbols(
        self, query: Sentence, known: Mapping[str, int], budget: Budget
    ) -> None:
        """When the time is up the hint is left out, and a long query is read no further."""
        seen = set()
        with suppress(OutOfBudgetError):
            for node in budget.paced(postorder(query)):
                if self._warnings_left <= 0:
                    return
                if type(node) is Symbol and node.name not in known and node.name not in seen:
                    seen.add(node.name)
                    self._warnings_left -= 1
                    is_late = len(seen) > 3 and not budget.remaining
                    self._warn(node.name, "" if is_late else self._hint(node.name, known, budget))

    def _hint(self, name: str, known: Mapping[str, int], budget: Budget) -> str:
        if meant := meant_by(name, known):
            return f"; did you mean {shorten(meant)}?"
        index = self._index
        if index is None or not index.grows_to(known):
            index = self._index = _Index(known)
        nearest = index.nearest(name, budget)
        if remark := remark_on(name, nearest):
            return f"; {remark}"
        return f"; did you mean {shorten(spell_name(nearest))}?" if nearest else ""

    def _warn(self, name: str, hint: str) -> None:
        message = f"the knowledge base never mentions {shorten(spell_name(name))}{hint}"
        last = "" if self._warnings_left else " (no more of these will be shown)"
        warn(message + last, UnknownSymbolWarning)


class _Index:
    """The known names, sorted both forwards and backwards.

    A typo leaves the start or the end of a name intact, so only its neighbours in those orders are
    compared. Under a timeout the names are sorted in short runs, with a check after each.
    """

    def __init__(self, known: Mapping[str, object]) -> None:
        self.known = known
        self._names = list(known)
        self._recent: tuple[list[str], list[str]] = [], []
        self._runs: list[tuple[Sequence[str], Sequence[str]]] = []
        self._sorted = 0  # how many of the names are in runs

    def grows_to(self, known: Mapping[str, object]) -> bool:
        """Adds the names that were told since, if that is all that has changed."""
        newer = known.newer_than(self.known) if isinstance(known, SymbolTable) else None
        if newer is not None and len(newer) < _NAMES_PER_RUN:
            for name in newer:
                insort(self._recent[0], name, key=_folded)
                insort(self._recent[1], name, key=_reversed)
            self.known = known
        return self.known is known

    def nearest(self, name: str, budget: Budget) -> str | None:
        names = self._names
        while self._sorted < len(names):
            if self._runs and not budget.remaining:
                return None
            end = self._sorted + _NAMES_PER_RUN if budget.is_limited else len(names)
            run = names[self._sorted : end]
            self._runs.append((_in_order(run, _folded), _in_order(run, _reversed)))
            self._sorted = end
        candidates = {}
        for side, key in enumerate((_folded, _reversed)):
            runs = [run[side] for run in (*self._runs, self._recent)]
            near = sorted(chain.from_iterable(_around(each, name, key) for each in runs), key=key)
            candidates.update({_folded(each): each for each in _around(near, name, key)})
        close = closest(_folded(name), candidates, cutoff=0.4)
        return None if close is None else candidates[close]


def _folded(name: str) -> str:
    return name[:_LONGEST_COMPARED].casefold()


def _reversed(name: str) -> str:
    return _folded(name)[::-1]


def _in_order(names: list[str], key: Callable[[str], str]) -> tuple[str, ...]:
    """A tuple, which Python's collector soon stops searching."""
    return tuple(sorted(names, key=key))


def _around(names: Sequence[str], name: str, key: Callable[[str], str]) -> Sequence[str]:
    index = bisect(names, key(name), key=key)
    return names[max(0, index - _NEIGHBOURS) : index + _NEIGHBOURS]


def nearest_finder(known: Mapping[str, object]) -> Callable[[str], str | None]:
    index = _Index(known)
    return lambda name: index.nearest(name, UNLIMITED)


def warn_of_near_misses(told: Document, known: Mapping[str, object]) -> None:
    """For sentences that are added to a file from the command line, where a typo goes unseen."""
    index = _Index(known)
    for spelling, symbol in told.spellings.items():
        name = symbol.name
        is_new = name not in known and not is_spelled_exactly(spelling, name)
        nearest = index.nearest(name, UNLIMITED) if is_new else None
        if nearest and _is_typo(_folded(name), _folded(nearest)):
            warn(
                f"{shorten(spell_name(name))} is a new symbol: did you mean "
                f"{shorten(spell_name(nearest))}? If it is meant, write "
                f"{shorten(spell_exactly(name))}",
                UnknownSymbolWarning,
            )


def _is_typo(typed: str, known: str) -> bool:
    """Names that differ only in their numbers are members of one family."""
    if typed != known and re.sub(r"\d+", "", typed) == re.sub(r"\d+", "", known):
        return False
    is_swap = len(typed) > 2 and sorted(typed) == sorted(known)
    from difflib import SequenceMatcher

    return is_swap or SequenceMatcher(None, typed, known).ratio() >= 0.75
