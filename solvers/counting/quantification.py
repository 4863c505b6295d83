"""Prepares a projection for the search: removes hidden variables, and finds the defined ones.

The search cannot branch on a hidden variable, so it cannot split a component that one holds
together. After Lagniez, Lonca and Marquis (2016), and Soos and Meel (2022).
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.counting.decomposition import decompose
from solvers.counting.definability import defined_variables, independent_support
from solvers.counting.elimination import Eliminator
from solvers.counting.roles import DEFINED, HIDDEN, SHOWN

# The limits of a stage: how far it propagates, and how many clauses one elimination may add.
_SHRINKING = ((0, 0), (300, 0), (2000, 0))
_GROWING = ((2000, 4), (2000, 16), (2000, 64))
MOST_TICKS = 150_000_000  # for the shrinking stages, and again for the growing ones
_CLAUSES_PER_LIMIT = 30_000  # a larger formula gets a multiple of that
_MOST_ROUNDS = 10
# The search is quick on a decomposition this narrow, if it may branch on every variable.
EASY_WIDTH = 16
# It is quick too if a pass over the clauses for each assignment of the shown variables is.
EASY_ENUMERATION = 10_000_000


class Keeping(Enum):
    """What must stay as it is: the projected models, or only their number."""

    MODELS = auto()
    TOTAL = auto()


def quantify(formula: Formula, roles: list[int], keeping: Keeping, budget: Budget) -> Formula:
    """Clauses with the same projected models. The formula has a model, and no summed variable.

    It updates `roles`. For the total alone, it also hides shown variables that others determine.
    """
    formula = _eliminated(formula, roles, _SHRINKING, budget)
    is_support_wanted = keeping is Keeping.TOTAL and not _is_enumerable(formula, roles)
    if is_support_wanted and _mark_dependent(formula, roles, budget):
        formula = _eliminated(formula, roles, _SHRINKING, budget)
    if _is_enumerable(formula, roles):
        return formula
    _mark_defined(formula, roles, budget)
    undefined = _variables(formula, roles, HIDDEN)
    if not undefined and not _variables(formula, roles, DEFINED):
        return formula
    width = _width(formula, budget)
    if width <= EASY_WIDTH and not undefined:
        return formula
    grown = _eliminated(formula, roles, _GROWING, budget, undefined)
    if undefined:
        return grown if 2 * len(_variables(grown, roles, HIDDEN)) <= len(undefined) else formula
    return min((formula, width), (grown, _width(grown, budget)), key=_search_cost)[0]


def _search_cost(candidate: tuple[Formula, int]) -> int:
    """An estimate. Propagation and caching avoid most assignments of a bag."""
    formula, width = candidate
    return len(formula.literals) ** 2 << width


def _is_enumerable(formula: Formula, roles: list[int]) -> bool:
    return len(formula.literals) << len(_variables(formula, roles, SHOWN)) <= EASY_ENUMERATION


def _eliminated(
    formula: Formula,
    roles: list[int],
    stages: Iterable[tuple[int, int]],
    budget: Budget,
    undefined: Iterable[int] = (),
) -> Formula:
    """Only `undefined` variables may lose blocked clauses, since that can undo a definition."""
    removable = _variables(formula, roles, HIDDEN, DEFINED)
    eliminator = Eliminator(formula.literals, formula.num_vars, budget)
    enumeration = len(formula.literals) << len(_variables(formula, roles, SHOWN))
    eliminator.most_ticks = min(
        MOST_TICKS * (1 + len(formula) // _CLAUSES_PER_LIMIT), 10 * enumeration
    )
    gone = 0
    measure("variables eliminated", lambda: gone, len(removable))
    for reach, growth in stages:
        eliminator.reach = reach
        for _ in range(_MOST_ROUNDS):
            if reach:
                eliminator.vivify()
                eliminator.remove_blocked(undefined)
            more = eliminator.eliminate(removable, growth)
            gone += more
            if 50 * more <= len(removable) - gone:
                break
    return Formula._from_flat(eliminator.clauses(), formula.num_vars)


def _mark_dependent(formula: Formula, roles: list[int], budget: Budget) -> bool:
    """Whether any shown variable is found to depend on the others."""
    dense, variables = _renumbered(formula)
    shown = [new for new, old in enumerate(variables, 1) if roles[old] == SHOWN]
    dependent = set(shown).difference(independent_support(dense, shown, budget))
    for new in dependent:
        roles[variables[new - 1]] = DEFINED
    return bool(dependent)


def _mark_defined(formula: Formula, roles: list[int], budget: Budget) -> None:
    dense, variables = _renumbered(formula)
    if hidden := [new for new, old in enumerate(variables, 1) if roles[old] == HIDDEN]:
        known = [new for new, old in enumerate(variables, 1) if roles[old] != HIDDEN]
        for new in defined_variables(dense, known, hidden, budget):
            roles[variables[new - 1]] = DEFINED


def _renumbered(formula: Formula) -> tuple[Formula, list[int]]:
    """The same clauses with no gaps between their variables, and what each was before."""
    literals = np.asarray(formula.literals, np.int32)
    is_used = np.bincount(np.abs(literals), minlength=1) > 0
    is_used[0] = False
    flat = np.sign(literals) * np.cumsum(is_used, dtype=np.int32)[np.abs(literals)]
    variables = np.flatnonzero(is_used).tolist()
    return Formula._from_flat(flat, len(variables)), variables


def _variables(formula: Formula, roles: list[int], *wanted: int) -> list[int]:
    """Those with one of these roles that are in some clause, in ascending order."""
    used = np.flatnonzero(np.bincount(np.abs(formula.literals), minlength=1)).tolist()
    return [variable for variable in used if variable and roles[variable] in wanted]


def _width(formula: Formula, budget: Budget) -> int:
    return max(map(len, decompose(_renumbered(formula)[0], budget).bags))
