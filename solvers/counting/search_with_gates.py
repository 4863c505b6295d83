"""What a count asks of a solver that keeps the gates as they are."""

from __future__ import annotations

from array import array

from cnf.formula import Formula, Literals
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver

_MOST_CONFLICTS = 1000


def is_plainly_unsatisfiable(formula: Formula, budget: Budget) -> bool:
    """By a short search, or by the linear relaxation."""
    from solvers.linear import certificate

    found = _solver_for(formula, budget).solve([], budget, _MOST_CONFLICTS)
    return certificate(formula, [], budget) is not None if found is None else not found


def projection(formula: Formula, shown: Literals, budget: Budget) -> Formula:
    """Clauses over the shown variables alone, whose models are the projected models.

    It enumerates these depth first, and keeps the core of each branch that has none.
    """
    solver, variables = _solver_for(formula, budget), shown.tolist()
    clauses, found = array("i"), 0
    measure("models found", lambda: found)
    branches: list[list[int]] = [[]]
    while branches:
        budget.check()
        branch = branches.pop()
        if not solver.solve(branch, budget):
            clauses.extend([*(-each for each in solver.failed_assumptions()), 0])
            continue
        found += 1
        values = solver.values()
        for variable in variables[len(branch) :]:
            literal = variable if values[variable - 1] else -variable
            branches.append([*branch, -literal])
            branch.append(literal)
    return Formula._from_flat(clauses, formula.num_vars)


def _solver_for(formula: Formula, budget: Budget) -> Solver:
    solver = Solver()
    solver.add(formula.literals, formula.num_vars, budget)
    solver.add_gates(formula._gates, formula.num_vars, budget)
    return solver
