"""Solution-improving search: CDCL, with the linear constraint that a model beats the best.

It visits assignments far faster than branch and bound, which counts where the relaxation's bound
says little, as in a subset sum.
"""

from __future__ import annotations

import numpy as np

from cnf.formula import Formula
from cnf.linear import LinearGate
from solvers.budget import Budget
from solvers.cdcl.solver import Solver
from solvers.maxsat.best import Best

_CONFLICTS_PER_CALL = 500
_EFFORT_PER_CONFLICT = 15
_TERMS_PER_EFFORT = 8


class Improver:
    def __init__(self, formula: Formula, best: Best, budget: Budget, seed: int) -> None:
        self._best, self._budget = best, budget
        self._solver = Solver(seed)
        self._solver.add(formula.literals, formula.num_vars, budget)
        self._solver.add_gates(formula._gates, formula.num_vars, budget)
        self._cutoff, self._credit = sum(best.costs.values()) + 1, 0
        num_terms = len(best.costs) + sum(len(gate.literals) for gate in formula._gates)
        self._conflict_effort = _EFFORT_PER_CONFLICT + num_terms // _TERMS_PER_EFFORT

    def advance(self, effort: int) -> bool:
        """Go on for about this much effort. True once no model is better than the best."""
        best, solver = self._best, self._solver
        self._credit += effort
        while self._credit > 0 and not best.is_optimal:
            if best.cutoff < self._cutoff:
                self._cutoff, output = best.cutoff, solver.num_vars + 1
                too_dear = LinearGate(output, (*best.costs,), (*best.costs.values(),), best.cutoff)
                solver.add_gates([too_dear], output, self._budget)
                solver.add(np.array([-output, 0], np.int32), output, self._budget)
            found = solver.solve([], self._budget, _CONFLICTS_PER_CALL)
            self._credit -= self._conflict_effort * _CONFLICTS_PER_CALL // (4 if found else 1)
            if found is False:
                return True
            if found:
                best.offer(solver.values())
        return best.is_optimal
