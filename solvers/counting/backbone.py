"""The literals that hold in every model."""

from __future__ import annotations

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget, measure, measure_conflicts
from solvers.cdcl.solver import Solver

# Each probe builds a whole model, so probing every variable of a huge formula is quadratic.
_PROBED_LITERALS = 2 * 10**8


def find_backbone(formula: Formula, budget: Budget) -> list[int] | None:
    """None if there is no model. Of a large formula's backbone, only a part."""
    solver = Solver()
    solver.add(formula.literals, formula.num_vars, budget)
    measure_conflicts(solver)
    if not solver.solve([], budget):
        return None
    first = solver.values()
    has_varied = np.zeros(len(first), dtype=np.bool_)
    probes = _PROBED_LITERALS // (1 + len(formula.literals) + formula.num_vars)
    backbone, index, total = [], 0, min(formula.num_vars, probes)
    measure("variables probed", lambda: index, total)
    for index in range(total):
        budget.check()
        if has_varied[index]:
            continue
        literal = index + 1 if first[index] else -index - 1
        if solver.solve([-literal], budget):
            has_varied |= solver.values() != first
        else:
            backbone.append(literal)
    return backbone
