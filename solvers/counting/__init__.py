"""Exact model counting: simplify, rank the variables, then search component by component."""

from __future__ import annotations

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.counting.backbone import find_backbone
from solvers.counting.clauses import ClauseSet
from solvers.counting.definitions import eliminate_defined
from solvers.counting.ranking import branching_depths
from solvers.counting.search import count_by_components

__all__ = ["count_models"]


def count_models(formula: Formula, budget: Budget) -> int:
    """How many assignments to all `formula.num_vars` variables satisfy the formula.

    >>> count_models(Formula([[1, 2]], num_vars=3), Budget())
    6
    """
    budget.check()
    backbone = find_backbone(formula, budget)
    if backbone is None:
        return 0
    clauses = ClauseSet(formula, budget)
    fixed = clauses.propagate(backbone)
    clauses.drop_subsumed()
    defined = eliminate_defined(clauses, budget)
    core = clauses.renumbered()
    free = formula.num_vars - fixed - defined - core.num_vars
    return count_by_components(core, branching_depths(core, budget), budget) << free
