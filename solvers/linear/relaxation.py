"""The linear relaxation. HiGHS solves it in floating point, and its duals are rounded to integer
multipliers, from which `Matrix` derives what is exactly true. A wrong dual only weakens that.

HiGHS sees each row, and the costs, divided by a power of two that brings them near 1.
"""

from __future__ import annotations

from collections.abc import Generator
from enum import Enum, auto
from itertools import compress
from math import frexp
from typing import Any

import numpy as np

from solvers.budget import Budget
from solvers.linear.matrix import SAFE_BITS, Bound, Fixings, Floats, Integers, Matrix
from solvers.linear.rows import Row

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
}
_EFFORT_BETWEEN_CHECKS = 30_000
_WIDE_BITS = 60  # the precision of multipliers that need not fit in 64 bits
# Multipliers that do fit must be so precise that rounding one changes the sum by under 2**-this.
_BITS_FOR_BOUNDS = 8
_BITS_FOR_CUTS = 16


class Verdict(Enum):
    """What HiGHS claims."""

    SOLVED = auto()
    INFEASIBLE = auto()
    UNKNOWN = auto()


def scaled(numbers: Integers, exponents: Any) -> Floats:
    """Each number divided by two to its exponent, however large both are."""
    if numbers.dtype != object:
        return np.ldexp(numbers, -np.asarray(exponents, np.int32))
    return np.asarray(numbers / (1 << np.asarray(exponents).astype(object)), np.float64)


def row_exponents(matrix: Matrix) -> Integers:
    return np.array([each.bit_length() - 1 for each in matrix.heaviest.tolist()], np.int32)


class Relaxation:
    """Each call starts from the basis of the one before."""

    def __init__(self, matrix: Matrix, costs: Integers, budget: Budget) -> None:
        import highspy

        self._costs, self._budget = costs, budget
        self._statuses, self._ok = highspy.HighsModelStatus, highspy.HighsStatus.kOk
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._cost_bits = int(abs(costs).sum()).bit_length()
        self._cost_exponent = max(0, int(abs(costs).max(initial=0)).bit_length() - 10)
        self.unit_costs = scaled(costs, self._cost_exponent)
        size = len(costs)
        self._fixings = np.zeros(size, np.int8)
        self._highs.addVars(size, np.zeros(size), np.ones(size))
        self._highs.changeColsCost(size, np.arange(size, dtype=np.int32), self.unit_costs)
        self._load(matrix, 0)

    def replace_cuts(self, first: int, cuts: list[Row]) -> None:
        """After SOLVED: of the rows from `first` on, keep those that bind. Then add the cuts."""
        is_kept = (self.duals > 1e-9) | (np.arange(self._num_rows) < first)
        gone = (~is_kept).nonzero()[0].astype(np.int32)
        if cuts or len(gone):
            self._highs.deleteRows(len(gone), gone)
            rows = list(compress(self.matrix.rows, is_kept))
            self._load(Matrix(rows + cuts, self.matrix.variables), len(rows))

    def _load(self, matrix: Matrix, kept: int) -> None:
        """HiGHS has the first `kept` rows already."""
        self.matrix, self._num_rows = matrix, len(matrix.rows)
        self._exponents = row_exponents(matrix)
        self._most_exponent = int(self._exponents.max(initial=0))
        self._sizes = scaled(abs(matrix.bounds), self._exponents) + 2 * matrix.lengths
        first = int(matrix.lengths[:kept].sum())
        self._highs.addRows(
            self._num_rows - kept,
            scaled(matrix.bounds, self._exponents)[kept:],
            np.full(self._num_rows - kept, np.inf),
            len(matrix.columns) - first,
            (matrix.starts[kept:] - first).astype(np.int32),
            matrix.columns[first:].astype(np.int32),
            scaled(matrix.coefficients, self._exponents[matrix.row_of])[first:],
        )
        self._iteration_effort = 10 + len(matrix.columns) // 300 + self._num_rows // 50
        self._call_effort = 250 + len(matrix.columns) // 15 + self._num_rows // 2
        iterations = max(50, _EFFORT_BETWEEN_CHECKS // self._iteration_effort)
        self._highs.setOptionValue("simplex_iteration_limit", iterations)
        self._most_calls = 3 + 20 * (self._num_rows + len(self._costs)) // iterations

    def solve(self, fixings: Fixings) -> Generator[int, None, Verdict]:
        """Yields its effort. HiGHS runs a few iterations at a time, so that it can be stopped."""
        highs, statuses = self._highs, self._statuses
        changed = (fixings != self._fixings).nonzero()[0].astype(np.int32)
        new, self._fixings = fixings[changed], fixings.copy()
        highs.changeColsBounds(len(changed), changed, (new > 0) * 1.0, (new >= 0) * 1.0)
        for _ in range(self._most_calls):
            self._budget.check()
            highs.run()
            status = highs.getModelStatus()
            # After an error HiGHS has no count, and returns an arbitrary number.
            state, iterations = highs.getInfoValue("simplex_iteration_count")
            iterations = max(0, iterations) if state == self._ok else 0
            yield self._call_effort + iterations * self._iteration_effort
            if status == statuses.kOptimal:
                solution = highs.getSolution()
                self.point: Floats = np.array(solution.col_value)
                self.duals: Floats = np.array(solution.row_dual)
                return Verdict.SOLVED
            if status == statuses.kInfeasible:
                return Verdict.INFEASIBLE
            if status == statuses.kNotset:
                # HiGHS refuses a number of threads other than the one that the program chose first.
                highs.setOptionValue("threads", 0)
            elif status != statuses.kIterationLimit:
                highs.clearSolver()
                break
        return Verdict.UNKNOWN

    def bound(self, fixings: Fixings) -> Bound:
        """After SOLVED: an exact bound on the cost."""
        duals = np.fmin(np.fmax(self.duals, 0), 1e30)
        multipliers, shift = self._rounded(
            duals, _BITS_FOR_BOUNDS, self._cost_exponent, self._cost_bits
        )
        costs = self._costs.astype(object) if multipliers.dtype == object else self._costs
        return self.matrix.bound(multipliers, fixings, costs, 1 << shift)

    def ray(self) -> Floats:
        """After INFEASIBLE: proposed multipliers of the scaled rows, of which the largest is 1."""
        _, is_found, ray = self._highs.getDualRay()
        ray = np.fmin(np.fmax(ray, 0), 1e30) if is_found else np.zeros(self._num_rows)
        return np.asarray(ray / (ray.max(initial=0) or 1))

    def refutation(self, fixings: Fixings) -> Integers | None:
        """After INFEASIBLE: multipliers that show it exactly, if rounding leaves any."""
        ray = self.ray()
        for proposal, precision in (np.where(ray > 1e-9, ray, 0), 0), (ray, SAFE_BITS):
            multipliers, _ = self._rounded(proposal, precision)
            if self.matrix.bound(multipliers, fixings).least > 0:
                return multipliers
        return None

    def tableau_multipliers(self, most: int) -> list[tuple[Integers, int]]:
        """After SOLVED: for the most fractional columns, multipliers of either sign that combine
        the rows into the column's row of the simplex tableau, and their denominator."""
        basic = self._highs.getBasicVariables()[1]
        distance = np.where(basic >= 0, abs(self.point[np.maximum(basic, 0)] - 0.5), 1)
        found = []
        for position in np.argsort(distance, kind="stable")[:most].tolist():
            if distance[position] < 0.49:
                inverse = self._highs.getBasisInverseRow(position)[1]
                inverse = np.where((abs(inverse) > 1e-10) & (abs(inverse) < 1e10), inverse, 0)
                multipliers, shift = self._rounded(inverse, _BITS_FOR_CUTS)
                found.append((multipliers, 1 << shift))
        return found

    def _rounded(
        self, duals: Floats, precision: int, exponent: int = 0, other_bits: int = 0
    ) -> tuple[Integers, int]:
        """Multipliers of the unscaled rows: the duals times two to `exponent` + the shift that is
        returned. They have 64 bits only if their combination fits, beside a sum of `other_bits`
        bits that is shifted likewise."""
        bits = max(frexp(abs(duals).dot(self._sizes))[1] + exponent, other_bits, 1) + 1
        shift = SAFE_BITS - 1 - bits
        is_narrow = self.matrix.weights.dtype != object
        if is_narrow and shift - self.matrix.size_bits >= precision:
            return np.rint(np.ldexp(duals, shift + exponent - self._exponents)).astype(
                np.int64
            ), shift
        multipliers = np.zeros(len(duals), object)
        for index in duals.nonzero()[0].tolist():
            places = exponent + self._most_exponent - int(self._exponents[index])
            multipliers[index] = round(float(duals[index]) * 2.0**_WIDE_BITS) << places
        return multipliers, _WIDE_BITS + self._most_exponent
