"""The minimal covers of a cardinality constraint, which give its clauses directly."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, combinations
from math import comb

from cnf.rewriting.size_limits import ExpansionError, check_clauses
from cnf.support.limits import MAX_REWRITTEN_NODES


def overweight(units: Sequence[int], most: int) -> list[tuple[int, ...]]:
    """Each minimal set of indices whose sum is above `most`."""
    if most < 0:
        return [()]
    if set(units) <= {1}:
        sets = comb(len(units), min(most, len(units)) + 1)
        _check(sets, sets * (most + 1))
        return list(combinations(range(len(units)), most + 1)) if sets else []
    order = sorted(range(len(units)), key=lambda index: -units[index])
    suffix_sums = [*accumulate(units[index] for index in reversed(order))][::-1]
    found: list[tuple[int, ...]] = []
    pending: list[tuple[int, int, tuple[int, ...]]] = [(0, most, ())]
    written = 0
    # Weights are taken in descending order, so a set is minimal when it first exceeds the bound.
    while pending:
        at, room, chosen = pending.pop()
        if room < 0:
            found.append(tuple(sorted(chosen)))
            written += len(chosen)
            _check(len(found), written)
        elif at < len(order) and suffix_sums[at] > room:
            pending += [
                (at + 1, room, chosen),
                (at + 1, room - units[order[at]], (*chosen, order[at])),
            ]
    return sorted(found)


def _check(sets: int, literals: int) -> None:
    check_clauses(sets)
    if literals > MAX_REWRITTEN_NODES:
        raise ExpansionError(is_too_long=True)
