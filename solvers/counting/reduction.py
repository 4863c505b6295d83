"""A formula made smaller for the search, with a literal of it for each shown variable."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cnf.formula import Formula, Literals
from solvers.budget import Budget, measure, measure_conflicts
from solvers.cdcl.solver import Solver
from solvers.counting.clauses import ClauseSet, is_tautology
from solvers.counting.definitions import eliminate
from solvers.counting.equivalences import equivalent_literals
from solvers.counting.groups import Clause, Regrouping
from solvers.counting.quantification import Keeping, quantify
from solvers.counting.roles import DEFINED, HIDDEN, SHOWN, SUMMED

_PREFERENCE = {SHOWN: 0, SUMMED: 1, DEFINED: 2, HIDDEN: 3}


class Reduced(NamedTuple):
    formula: Formula
    roles: Literals
    # By original variable: its literal in `formula`, or past `num_vars` one that no clause has.
    # The first of those, `num_vars + 1`, is always true.
    images: Literals


def reduce(
    formula: Formula,
    given_roles: Literals,
    summed: Iterable[int],
    budget: Budget,
    keeping: Keeping | None = None,
) -> Reduced | None:
    """None if there is no model. Each `summed` variable is fixed, or stays in the formula.

    With `keeping`, no variable is summed, and hidden ones are quantified away. If only the total is
    kept, a shown variable that the others determine may be left with no image.
    """
    backbone = _backbone(formula, budget)
    if backbone is None:
        return None
    roles = given_roles.tolist()
    clauses = Regrouping(list(_without(backbone, formula, budget)), roles, budget).clauses()
    substitutes = {}
    for members in equivalent_literals(clauses, budget):
        chosen = min(members, key=lambda each: (_PREFERENCE[roles[abs(each)]], abs(each)))
        substitutes.update({sign * each: sign * chosen for each in members for sign in (1, -1)})
    merged_clauses: Iterable[Iterable[int]] = (
        [substitutes.get(each, each) for each in clause] for clause in clauses
    )
    if keeping is not None:
        whole = _as_formula(merged_clauses, len(roles) - 1, budget)
        merged_clauses = quantify(whole, roles, keeping, budget)
    kept = ClauseSet(merged_clauses, budget)
    kept.drop_subsumed()
    eliminate(kept, roles, budget)
    core, variables = kept.renumbered(
        {abs(substitutes.get(each, each)) for each in summed}.difference(np.abs(backbone).tolist())
    )
    representatives = np.arange(len(given_roles), dtype=np.int32)
    merged = [each for each in substitutes if 0 < each < len(given_roles)]
    representatives[merged] = [substitutes[each] for each in merged]
    numbers = np.zeros(len(roles), np.int32)
    numbers[np.abs(backbone)] = np.sign(backbone) * (core.num_vars + 1)
    numbers[variables] = np.arange(1, core.num_vars + 1)
    own = numbers[: len(given_roles)]
    final_roles = np.array(roles, np.int32)
    is_shown = final_roles[: len(own)] == SHOWN
    is_free = (own == 0) & is_shown & (representatives == np.arange(len(own)))
    own[is_free] = core.num_vars + 2 + np.arange(is_free.sum())
    images = np.sign(representatives) * numbers[np.abs(representatives)]
    return Reduced(core, final_roles[[0, *variables]], images)


def _as_formula(clauses: Iterable[Iterable[int]], num_vars: int, budget: Budget) -> Formula:
    """Without tautologies and repeated literals."""
    flat = array("i")
    for clause in budget.paced(map(frozenset, clauses)):
        if not is_tautology(clause):
            flat.extend(clause)
            flat.append(0)
    return Formula._from_flat(flat, num_vars)


def _backbone(formula: Formula, budget: Budget) -> Literals | None:
    solver = Solver(keep_models=True)
    solver.add(formula.literals, formula.num_vars, budget)
    measure_conflicts(solver)
    if not solver.solve([], budget):
        return None
    measure("variables probed", lambda: solver.variables_done, formula.num_vars)
    variables = np.arange(1, formula.num_vars + 1, dtype=np.int32)
    return np.array(
        solver.forced(np.where(solver.values(), variables, -variables), budget), np.int32
    )


def _without(backbone: Literals, formula: Formula, budget: Budget) -> Iterator[Clause]:
    """Each clause that is left has two literals or more, since the backbone is whole."""
    true, false = set(backbone.tolist()), set((-backbone).tolist())
    for clause in budget.paced(formula):
        if true.isdisjoint(clause) and not is_tautology(literals := frozenset(clause) - false):
            yield tuple(literals)
