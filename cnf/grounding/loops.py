"""Runs through the bindings of `x in S, y in T if ...`, within the limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from math import prod
from typing import Any, NamedTuple

from cnf.grounding.context import Context
from cnf.grounding.values import size
from cnf.parsing.signs import Fault
from cnf.support.limits import MAX_INSTANCES

_LONG = 100  # Shorter loops are many, and looking ahead would slow them.


class Level(NamedTuple):
    """One variable, its set, and the conditions that are written after it."""

    name: str
    slot: int
    members: Callable[[], Any]
    fixed: Any  # the set, if no variable affects it
    conditions: list[Callable[[], Any]]
    offset: int


class Loop:
    def __init__(self, context: Context, levels: list[Level]) -> None:
        self._context = context
        self.levels = levels
        # Lower bounds for one run, known without running.
        self.least_tried, self.least_bindings = 0, 1
        for level in levels:
            self.least_bindings *= 0 if level.fixed is None else size(level.fixed)
            self.least_tried += self.least_bindings
            self.least_bindings *= not level.conditions
        sizes = [size(level.fixed) for level in levels if level.fixed is not None]
        self._may_be_long = len(sizes) < len(levels) and prod(sizes) >= _LONG

    def close(self) -> None:
        """End the scope of its variables."""
        for level in self.levels:
            del self._context.variables[level.name]

    def run(self, depth: int | None = None) -> Iterator[None]:
        """Put each binding of the first `depth` variables in the slots in turn."""
        bindings: Iterator[None] = iter([None])
        for level in self.levels[:depth]:
            bindings = self._extend(bindings, level)
        return bindings

    def run_last(self) -> Iterator[None]:
        """Bind the last variable in each way, given the others."""
        return self._extend(iter([None]), self.levels[-1])

    def _extend(self, outer: Iterator[None], level: Level) -> Iterator[None]:
        slots, spend = self._context.slots, self._context.spend
        _, slot, members_of, _, conditions, offset = level
        for _ in outer:
            members = members_of()
            spend(size(members), 0, offset)
            for slots[slot] in members:
                for condition in conditions:
                    if not condition():
                        break
                else:
                    yield None

    def look_ahead(self, body_size: int) -> None:
        """Refuse a long loop whose later sets depend on its earlier variables, before it runs."""
        if not self._may_be_long:
            return
        context, last = self._context, self.levels[-1]
        spent, count = context.tried, 0
        for _ in self.run(-1):
            count += size(last.members())
            context.foresee(count, 0 if last.conditions else count * body_size, last.offset)
        context.tried = spent

    def count(self) -> int:
        """The number of bindings, found without storing any. Too many are refused."""
        context, last = self._context, self.levels[-1]
        spent, count = context.tried, 0
        self._refuse(self.least_bindings)
        context.foresee(self.least_tried, 0, last.offset)
        for _ in self.run(-1):
            count += size(last.members())
            self._refuse(0 if last.conditions else count)
            context.foresee(count, 0, last.offset)
        if last.conditions:
            context.tried = spent
            count = sum(1 for _ in islice(self.run(), MAX_INSTANCES + 1))
        self._refuse(count)
        context.tried = spent
        return count

    def _refuse(self, count: int) -> None:
        if count > MAX_INSTANCES:
            raise Fault(
                f"this schema has more than the limit of {MAX_INSTANCES:,} instances",
                self.levels[0].offset,
            )
