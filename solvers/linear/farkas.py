"""A refutation that a person can follow: a sum of inequalities that cannot hold."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnf.formula import Formula
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED, Budget
from solvers.linear.matrix import Integers, Matrix
from solvers.linear.problem import Problem
from solvers.linear.propagation import ASSUMED, Propagation
from solvers.linear.relaxation import Relaxation, Verdict
from solvers.linear.rows import Row

_DENOMINATORS = (1, 12, 1000, 10**6)


class Inequality(NamedTuple):
    """The weights of the true literals sum to at least `bound`.

    It comes from one `gate`, or else from `clauses`, which are indices in the formula.
    """

    multiplier: int
    literals: tuple[int, ...]
    weights: tuple[int, ...]
    bound: int
    gate: LinearGate | None
    clauses: tuple[int, ...]


class Certificate(NamedTuple):
    """No values between 0 and 1 satisfy the sum of the `rows`, each times its multiplier.

    Literals that unit propagation fixes are left out of the rows, and a true one lowers the bound.
    `fixed` has those that the rows rest on, in order, each with the gate or the index of the clause
    that forces it, or None for an assumption. If propagation alone refutes, there is one row.
    """

    rows: list[Inequality]
    fixed: dict[int, LinearGate | int | None]

    @property
    def core(self) -> list[int]:
        return [literal for literal, reason in self.fixed.items() if reason is None]


def certificate(
    formula: Formula, assumptions: Sequence[int] = (), budget: Budget = UNLIMITED
) -> Certificate | None:
    """A Farkas proof, if the linear relaxation refutes the formula under the assumptions."""
    problem = Problem(formula, assumptions, budget)
    fixed = problem.propagation
    if fixed.opposed:
        return None
    if fixed.conflict is not None:
        return _described([(1, fixed.open_row(fixed.conflict))], fixed)
    # The sums alone come first, since that is quicker and gives a shorter proof.
    for size in sorted({len(problem.sums), len(problem.rows)}):
        if proof := refuting_sum(problem.rows[:size], budget):
            return _described(proof, fixed)
    return None


def refuting_sum(rows: list[Row], budget: Budget) -> list[tuple[int, Row]]:
    """`farkas_sum`, run to its end."""
    variables = np.array(sorted({abs(each) for row in rows for each in row.literals}), np.intp)
    steps = farkas_sum(rows, variables, budget)
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return list(stop.value)


def farkas_sum(
    rows: list[Row], variables: NDArray[np.intp], budget: Budget
) -> Generator[int, None, list[tuple[int, Row]]]:
    """Yields its effort, and returns the rows of a refutation with their multipliers, or none."""
    impossible = [(1, row) for row in rows if sum(row.weights) < row.bound]
    if impossible or not rows:
        return impossible[:1]
    matrix, free = Matrix(rows, variables), np.zeros(len(variables), np.int8)
    relaxation = Relaxation(matrix, free.astype(np.int64), budget)
    verdict = yield from relaxation.solve(free)
    multipliers = relaxation.refutation(free) if verdict is Verdict.INFEASIBLE else None
    if multipliers is None:
        return []
    return [pair for pair in zip(_simplified(multipliers, matrix), rows, strict=True) if pair[0]]


def _simplified(multipliers: Integers, matrix: Matrix) -> list[int]:
    """Small multipliers in nearly the same proportions, if those refute too."""
    numbers: list[int] = multipliers.tolist()
    least, free = min(filter(None, numbers)), np.zeros(len(matrix.variables), np.int8)
    for denominator in _DENOMINATORS:
        ratios = {each: Fraction(each, least).limit_denominator(denominator) for each in {*numbers}}
        scale = lcm(*(ratio.denominator for ratio in ratios.values()))
        small = [int(ratios[each] * scale) for each in numbers]
        if matrix.bound(np.array(small, object), free).least > 0:
            numbers = small
            break
    divisor = gcd(*numbers)
    return [each // divisor for each in numbers]


def _described(rows: list[tuple[int, Row]], fixed: Propagation) -> Certificate:
    def origin(index: int) -> LinearGate | int | None:
        if index >= fixed.num_clauses:
            return fixed.formula._gates[(index - fixed.num_clauses) // 2]
        return None if index == ASSUMED else index

    inequalities = []
    for multiplier, (literals, weights, bound, sources) in rows:
        first = origin(sources[0])
        gate = first if isinstance(first, LinearGate) else None
        clauses = () if gate else tuple(sorted(set(sources)))
        inequalities.append(Inequality(multiplier, literals, weights, bound, gate, clauses))
    causes = fixed.causes(index for _, row in rows for index in row.sources)
    return Certificate(inequalities, {each: origin(fixed.reasons[each]) for each in causes})
