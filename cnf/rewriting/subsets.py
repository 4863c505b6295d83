"""A count as clauses with no helpers: the least sets of operands that are too heavy together."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, combinations
from math import comb

from cnf.errors import LimitError
from cnf.support.limits import MAX_EXPANDED_CLAUSES, MAX_REWRITTEN_NODES


def overweight(units: Sequence[int], most: int) -> list[tuple[int, ...]]:
    """Each minimal set of places whose sum is above `most`."""
    if most < 0:
        return [()]
    if set(units) <= {1}:
        _check(sets := comb(len(units), min(most, len(units)) + 1), sets * (most + 1))
        return list(combinations(range(len(units)), most + 1)) if sets else []
    order = sorted(range(len(units)), key=lambda place: -units[place])
    rests = [*accumulate(units[place] for place in reversed(order))][::-1]
    found: list[tuple[int, ...]] = []
    pending: list[tuple[int, int, tuple[int, ...]]] = [(0, most, ())]
    written = 0
    # The heavier come first, so the one that tips a set over is its lightest.
    while pending:
        at, room, chosen = pending.pop()
        if room < 0:
            found.append(tuple(sorted(chosen)))
            _check(len(found), written := written + len(chosen))
        elif at < len(order) and rests[at] > room:
            pending += [
                (at + 1, room, chosen),
                (at + 1, room - units[order[at]], (*chosen, order[at])),
            ]
    return sorted(found)


def _check(sets: int, places: int) -> None:
    if sets <= MAX_EXPANDED_CLAUSES and places > MAX_REWRITTEN_NODES:
        raise LimitError("its clauses are too long without helper variables")
    if sets > MAX_EXPANDED_CLAUSES:
        raise LimitError(
            f"it has more than {MAX_EXPANDED_CLAUSES:,} clauses without helper variables"
        )
