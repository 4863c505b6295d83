"""Cardinality cuts, and mixed-integer rounding (MIR) of single rows and of simplex tableau rows.

Floating point picks the multipliers, the divisor and the complemented columns. The cut is valid
for any such choice, because it is derived in integers. Rounding makes no number larger, so a cut
fits in 64 bits if the sum of rows does, with a bit to spare.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.budget import Budget
from solvers.linear.matrix import Floats, Integers, Matrix
from solvers.linear.relaxation import Relaxation, Verdict
from solvers.linear.rows import Row, tightened

_LARGEST_WEIGHT = 55_440  # has many divisors, so that simple fractions of it stay exact
_MOST_DIVISORS = 4
_LEAST_EFFICACY = 1e-3


class Cut(NamedTuple):
    """coefficients . x >= bound, and how far the relaxation's solution is outside that."""

    efficacy: float
    columns: Integers
    coefficients: Integers
    bound: int


def tableau_cut(matrix: Matrix, multipliers: Integers, divisor: int, point: Floats) -> Cut:
    """The multipliers have either sign: with an integer slack variable, a row is an equation."""
    coefficients, bound, remainder = _mir(*matrix.combination(multipliers), divisor, point > 0.5)
    of_slacks, more = matrix.combination(_rounded(-multipliers, divisor, remainder))
    return _shortened(np.arange(len(point)), coefficients + of_slacks, bound + more, point)


def knapsack_cuts(matrix: Matrix, row: int, point: Floats) -> list[Cut]:
    """The best MIR cut of one row, if any. Such cuts do the work of lifted cover inequalities."""
    span = slice(matrix.starts[row], matrix.starts[row] + matrix.lengths[row])
    columns, coefficients = matrix.columns[span], matrix.coefficients[span]
    values, bound = point[columns], int(matrix.bounds[row])
    divisors = np.unique(abs(coefficients[abs(values - 0.5) < 0.499]))[-_MOST_DIVISORS:].tolist()
    cuts = [
        _shortened(columns, *_mir(coefficients, bound, divisor, values > high)[:2], point)
        for divisor in sorted({*divisors, int(matrix.heaviest[row])} - {1})
        for high in (0.001, 0.999)
    ]
    return [max(cuts, key=lambda cut: cut.efficacy)] if cuts else []


def cardinality_cut(
    matrix: Matrix, row: int, point: Floats, budget: Budget
) -> Generator[int, None, Cut | None]:
    """Yields its effort. The fewest true literals of the row that the relaxation allows, rounded
    up. It closes the gap of a knapsack whose values are its weights plus a constant."""
    span = slice(matrix.starts[row], matrix.starts[row] + matrix.lengths[row])
    counted, free = np.zeros(len(point), np.int64), np.zeros(len(point), np.int8)
    counted[matrix.columns[span]] = matrix.signs[span]
    relaxation = Relaxation(matrix, counted, budget)
    if (yield from relaxation.solve(free)) is not Verdict.SOLVED:
        return None
    least, _, scale = relaxation.bound(free)
    return _shortened(np.arange(len(point)), counted, -(-least // scale), point)


def _rounded(numbers: Integers, divisor: int, remainder: int) -> Integers:
    return np.asarray(numbers // divisor * remainder + np.minimum(numbers % divisor, remainder))


def _mir(
    coefficients: Integers, bound: int, divisor: int, is_complemented: Integers
) -> tuple[Integers, int, int]:
    """The rounded inequality, and the remainder of its bound."""
    signs = np.where(is_complemented, -1, 1)
    quotient, remainder = divmod(bound - int(coefficients.dot(is_complemented)), divisor)
    rounded = _rounded(coefficients * signs, divisor, remainder) * signs
    return rounded, remainder * (quotient + 1) + int(rounded.dot(is_complemented)), remainder


def _shortened(columns: Integers, coefficients: Integers, bound: int, point: Floats) -> Cut:
    """With small coefficients. The bound gives up whatever rounding one down takes away."""
    divisor = max(1, int(abs(coefficients).max(initial=0)) // _LARGEST_WEIGHT)
    near = (coefficients + divisor // 2) // divisor
    lost = int(np.maximum(coefficients - near * divisor, 0).sum())
    kept = near.nonzero()[0]
    near, columns = near[kept].astype(np.int64), columns[kept]
    reach = int(abs(near).sum()) + 1
    bound = max(-reach, min(reach, -((lost - bound) // divisor)))
    efficacy = (bound - float(near.dot(point[columns]))) / max(1, float(near.dot(near)) ** 0.5)
    return Cut(efficacy, columns, near, bound)


def as_row(cut: Cut, variables: Integers) -> Row:
    literals = variables[cut.columns] * np.sign(cut.coefficients)
    bound = cut.bound - int(np.minimum(cut.coefficients, 0).sum())
    return tightened(Row(tuple(literals.tolist()), tuple(abs(cut.coefficients).tolist()), bound))


def selected(cuts: Sequence[Cut], variables: Integers, room: int) -> list[Row]:
    """The most violated cuts, with at most `room` terms in all."""
    chosen = []
    for cut in sorted(cuts, key=lambda cut: -cut.efficacy):
        if cut.efficacy > _LEAST_EFFICACY and len(cut.columns) <= room:
            chosen.append(as_row(cut, variables))
            room -= len(cut.columns)
    return [row for row in dict.fromkeys(chosen) if row.bound > 0]
