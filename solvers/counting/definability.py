"""Which variables others determine, by Padoa's method.

A set determines a variable if no two models agree on the set and differ on the variable. That is
one SAT call on two copies of the formula. A call that runs out of work counts as "not determined".
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver

MOST_CONFLICTS = 500  # in one call
MOST_WORK = 10_000_000  # in propagations
_WORK_PER_CONFLICT = 100


def defined_variables(
    formula: Formula, shown: Sequence[int], candidates: Sequence[int], budget: Budget
) -> list[int]:
    """Those of the candidates that the shown variables are found to determine."""
    copies = _Copies(formula, shown, budget)
    defined: list[int] = []
    is_refuted = np.zeros(formula.num_vars, np.bool_)
    measure("variables found to be defined", defined.__len__)
    for variable in candidates:
        if is_refuted[variable - 1]:
            continue
        can_differ = copies.can_differ(variable, [])
        if can_differ:
            one, other = copies.solver.values()[: 2 * formula.num_vars].reshape(2, -1)
            is_refuted |= one != other
        elif can_differ is not None:
            copies.equate(variable)
            defined.append(variable)
    return defined


def independent_support(formula: Formula, shown: Sequence[int], budget: Budget) -> list[int]:
    """Some of the shown variables, which determine all of them.

    The result depends on the order of the tests. Encoders most often number a gate after its
    inputs, so the last variable is tested first. The opposite order is tried too.
    """
    backward = _support(formula, shown, budget)
    if len(backward) == len(shown):
        return backward
    return min(backward, _support(formula, shown[::-1], budget), key=len)


def _support(formula: Formula, shown: Sequence[int], budget: Budget) -> list[int]:
    copies = _Copies(formula, [], budget)
    untested, selectors = list(shown), list(map(copies.selector, budget.paced(shown)))
    support: list[int] = []
    measure("variables left to test", untested.__len__)
    while untested and copies.has_work_left():
        variable, _ = untested.pop(), selectors.pop()
        if copies.can_differ(variable, selectors) is not False:
            copies.equate(variable)
            support.append(variable)
    return support + untested


class _Copies:
    """Variable v is v in the first copy, and v + `num_vars` in the second."""

    def __init__(self, formula: Formula, equal: Sequence[int], budget: Budget) -> None:
        self._size, self._budget, self._work = formula.num_vars, budget, 0
        first = np.asarray(formula.literals, np.int32)
        self.solver = Solver(equate=False)
        self.solver.add(first, 2 * self._size, budget)
        second = (first + np.sign(first) * self._size).astype(np.int32)
        self.solver.add(second, 2 * self._size, budget)
        for variable in budget.paced(equal):
            self.equate(variable)

    def equate(self, variable: int, unless: int = 0) -> None:
        copy = variable + self._size
        clauses = array("i", [variable, -copy, 0, -variable, copy, 0])
        self.solver.add(clauses, max(self.solver.num_vars, abs(unless)), self._budget, unless)

    def selector(self, variable: int) -> int:
        """A new variable which, if it is assumed, makes the copies agree on this one."""
        selector = self.solver.num_vars + 1
        self.equate(variable, -selector)
        return selector

    def can_differ(self, variable: int, assumed: list[int]) -> bool | None:
        """None if the work has run out."""
        self._budget.check()
        if not self.has_work_left():
            return None
        query = [*assumed, variable, -variable - self._size]
        found = self.solver.solve(query, self._budget, MOST_CONFLICTS)
        stats = self.solver.stats()
        self._work = int(stats["propagations"] + _WORK_PER_CONFLICT * stats["conflicts"])
        return found

    def has_work_left(self) -> bool:
        return self._work < MOST_WORK
