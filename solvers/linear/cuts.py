"""Cutting planes by mixed-integer rounding (MIR), of single rows and of simplex tableau rows.

Floating point picks the multipliers, the divisor and the complemented variables. The cut is valid
for any such choice, because it is derived in integers.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import hypot

from solvers.linear.rows import Row, normalized, tightened

Point = Mapping[int, float]  # the relaxation's value of each literal

_LARGEST_WEIGHT = 720_720  # has many divisors, so that simple fractions of it stay exact
_MOST_DIVISORS = 4
_LEAST_EFFICACY = 1e-3


def rounded(multiples: Sequence[tuple[int, Row]], divisor: int, point: Point, high: float) -> Row:
    """The MIR cut of a sum of multiples of rows, of either sign.

    With an integer slack variable, each row is an equation. Literals above `high` are complemented.
    """
    total = normalized(
        ((each, factor * weight) for factor, row in multiples for each, weight in row.terms()),
        sum(factor * row.bound for factor, row in multiples),
    )
    terms = [(-each, -w) if point[each] > high else (each, w) for each, w in total.terms()]
    bound = total.bound + sum(weight for _, weight in terms if weight < 0)
    remainder = bound % divisor

    def mir(weight: int) -> int:
        return weight // divisor * remainder + min(weight % divisor, remainder)

    cut, bound = (
        [(literal, mir(weight)) for literal, weight in terms],
        remainder * (bound // divisor + 1),
    )
    for factor, row in multiples:
        if of_slack := mir(-factor):
            cut += [(literal, of_slack * weight) for literal, weight in row.terms()]
            bound += of_slack * row.bound
    return _shortened(tightened(normalized(cut, bound)))


def _shortened(row: Row) -> Row:
    """A row with small weights that follows from this one: the bound gives up what rounding a
    weight down takes away."""
    largest = max(row.weights, default=0)
    if largest <= _LARGEST_WEIGHT:
        return row
    exact = [weight * _LARGEST_WEIGHT for weight in row.weights]
    near = [(weight + largest // 2) // largest for weight in exact]
    lost = sum(max(0, old - new * largest) for old, new in zip(exact, near, strict=True))
    bound = -((lost - row.bound * _LARGEST_WEIGHT) // largest)
    return tightened(normalized(zip(row.literals, near, strict=True), bound))


def efficacy(row: Row, point: Point) -> float:
    """How far the point is outside the row."""
    if not 0 < row.bound <= sum(row.weights):
        return float(row.bound > 0)
    return (row.bound - sum(w * point[each] for each, w in row.terms())) / hypot(*row.weights)


def knapsack_cuts(row: Row, point: Point) -> Iterator[Row]:
    """The best MIR cut of one row. Such cuts do the work of lifted cover inequalities."""
    divisors = sorted({weight for each, weight in row.terms() if 1e-6 < point[each] < 1 - 1e-6})
    cuts = [
        rounded([(1, row)], divisor, point, high)
        for divisor in {*divisors[-_MOST_DIVISORS:], max(row.weights)}
        for high in (1e-6, 1 - 1e-6)
        if divisors and divisor > 1
    ]
    if cuts:
        yield max(cuts, key=lambda cut: efficacy(cut, point))


def selected(cuts: Sequence[Row], point: Point, room: int) -> list[Row]:
    """The most violated cuts, with at most `room` terms in all."""
    chosen = []
    scores = {cut: efficacy(cut, point) for cut in cuts}
    for cut in sorted(scores, key=scores.__getitem__, reverse=True):
        if scores[cut] > _LEAST_EFFICACY and len(cut.literals) <= room:
            chosen.append(cut)
            room -= len(cut.literals)
    return chosen
