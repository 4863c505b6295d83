"""Repairs an assignment that makes only one entry false into one that makes only another false.

A sum may be many flips away from its bound, which is too far for model rotation. Each flip that
helps it may make another entry false, whose repair makes a third false, and so on: an augmenting
path, as in a matching. A path ends at an entry that has room, or at the one that may be false.
"""

from __future__ import annotations

from collections.abc import Iterator

from kb.questions.tracked_assignment import DEFINITION, TrackedAssignment
from solvers.budget import Budget

_MOST_FALSE_ON_A_PATH = 2  # besides the source and the target
_FLIPS_FOR_A_VARIABLE = 3  # bounds the work of one transfer


class Transfer:
    """One attempt to make the entry `source` true, with no entry false but `target`."""

    def __init__(self, state: TrackedAssignment, source: int, target: int, budget: Budget) -> None:
        self._state, self._source, self._target, self._budget = state, source, target, budget
        self._of_source, self._of_target = state.variables_of(source), state.variables_of(target)
        self._flips_left = _FLIPS_FOR_A_VARIABLE * len(state.uses)
        self._trail: list[int] = []

    def run(self) -> bool:
        """On failure the assignment is as it was."""
        while self._source in self._state.false:
            if not self._augment():
                self._undo_after(0)
                return False
        return True

    def _augment(self) -> bool:
        """A depth-first search, which repairs each entry at most once."""
        state, ends = self._state, (self._source, self._target)
        visited = {DEFINITION}
        stack = [(self._symbols(self._source), len(self._trail))]
        while stack and self._flips_left > 0:
            symbols, size = stack[-1]
            self._undo_after(size)
            if not (symbol := next(symbols, 0)):
                stack.pop()
                continue
            self._flips_left -= 1
            self._trail += state.flip(symbol)
            others = [owner for owner in state.false if owner not in ends]
            if not others:
                return True
            if len(others) <= _MOST_FALSE_ON_A_PATH and visited.isdisjoint(others):
                visited.add(others[0])
                stack.append((self._symbols(others[0]), len(self._trail)))
        return False

    def _symbols(self, owner: int) -> Iterator[int]:
        """The target's go first. Only a path's first flip is in the source, so that it gains."""
        self._budget.check()
        symbols = self._state.repairing_symbols(owner)
        if owner != self._source:
            symbols = [each for each in symbols if each not in self._of_source]
        return iter(sorted(symbols, key=self._of_target.__contains__, reverse=True))

    def _undo_after(self, size: int) -> None:
        self._state.undo(self._trail[size:])
        del self._trail[size:]
