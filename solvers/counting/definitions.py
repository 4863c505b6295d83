"""Resolves away variables that are not shown.

A hidden variable is existentially quantified, so it can always go. Any other must be defined by
its neighbours, as a gate is, so that each model of the rest extends to it in exactly one way.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import cache

from solvers.budget import Budget, measure
from solvers.counting.clauses import Clause, ClauseSet, is_tautology
from solvers.counting.roles import DEFINED, HIDDEN

_REMOVABLE = (HIDDEN, DEFINED)
_MAX_RESOLUTIONS = 400
_MAX_LITERALS = 2000
_MAX_TABLE_VARIABLES = 12


def eliminate(clauses: ClauseSet, roles: Sequence[int], budget: Budget) -> None:
    """Never adds to the number of clauses."""
    queue = deque(variable for variable in clauses.variables() if roles[variable] in _REMOVABLE)
    queued = set(queue)
    measure("variables left to simplify", queue.__len__)
    while queue:
        budget.check()
        variable = queue.popleft()
        queued.remove(variable)
        resolvents = _replacement(clauses, variable, roles[variable] == HIDDEN)
        if resolvents is None:
            continue
        for clause in clauses.containing(variable) | clauses.containing(-variable):
            clauses.remove(clause)
            neighbours = {each for each in map(abs, clause) if roles[each] in _REMOVABLE} - queued
            queue.extend(neighbours)
            queued |= neighbours
        for clause in resolvents:
            clauses.add(clause)
        for clause in resolvents:
            clauses.drop_subsumed_by(clause)


def _replacement(clauses: ClauseSet, variable: int, is_hidden: bool) -> set[Clause] | None:
    positive, negative = clauses.containing(variable), clauses.containing(-variable)
    if not (positive or negative) or len(positive) * len(negative) > _MAX_RESOLUTIONS:
        return None
    if sum(map(len, positive | negative)) > _MAX_LITERALS:
        return None
    if_false = [clause - {variable} for clause in positive]
    if_true = [clause - {-variable} for clause in negative]
    # If the two sides cannot hold together, no assignment allows both values.
    if not is_hidden and not _is_plainly_unsatisfiable(if_false + if_true):
        return None
    unions = {one | other for one in if_false for other in if_true}
    resolvents = {clause for clause in unions if not is_tautology(clause)}
    return resolvents if len(resolvents) <= len(positive) + len(negative) else None


def _is_plainly_unsatisfiable(clauses: list[Clause]) -> bool:
    """By one round of units, then by truth table if few variables remain."""
    false = {-min(clause) for clause in clauses if len(clause) == 1}
    true = {-literal for literal in false}
    rest = [clause - false for clause in clauses if clause.isdisjoint(true)]
    if not true.isdisjoint(false) or not all(rest):
        return True
    variables = {abs(literal) for clause in rest for literal in clause}
    if len(variables) > _MAX_TABLE_VARIABLES:
        return False
    columns = dict(zip(variables, _truth_columns(len(variables)), strict=True))
    satisfying = (1 << 2 ** len(variables)) - 1
    for clause in rest:
        rows = 0
        for literal in clause:
            rows |= columns[literal] if literal > 0 else ~columns[-literal]
        satisfying &= rows
    return not satisfying


@cache
def _truth_columns(size: int) -> list[int]:
    """For each variable, a bit for each row of the table in which it is true."""
    return [sum(1 << row for row in range(2**size) if row >> index & 1) for index in range(size)]
