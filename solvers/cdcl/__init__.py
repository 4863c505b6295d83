"""CDCL: DPLL with clause learning. Each part is one `.pxd`; `search.pxd` has the loop."""

from __future__ import annotations

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.cdcl.solver import Solver
from solvers.result import Run, Status


def run(formula: Formula, run: Run, budget: Budget, seed: int, **options: int) -> Status:
    solver = Solver(seed, **options)
    try:
        solver.add(formula.literals, formula.num_vars, budget)
        if not solver.solve([], budget):
            return Status.UNSAT
        run.values = solver.model().values()
        return Status.SAT
    finally:
        run.stats.update(solver.stats())
