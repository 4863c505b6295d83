"""What a given set of configurations covers, found by comparing it with a complete cover."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from kb.engine.snapshot import Snapshot
from kb.questions.cover import array_of, problem_of, strength
from kb.results.answer import Assignment
from kb.results.cover import Coverage
from kb.results.validation import Validation
from solvers.budget import Budget
from solvers.covering.problem import literals_held
from solvers.covering.tuples import count_tuples, tuples_only_in

INVALID_WITH_REST_OFF = "no model has these choices with the symbols that are not chosen off"


def coverage(
    snapshot: Snapshot,
    over: Sequence[str],
    validations: Iterable[Validation],
    t: int,
    complete: bool,
    limit: int | None,
    budget: Budget,
) -> Coverage:
    names, t = list(snapshot.variables), strength(over, t)
    whole = problem_of(snapshot, names, budget)
    why_invalid = INVALID_WITH_REST_OFF if complete else "no model has these choices"
    index_of = {name: index for index, name in enumerate(names)}
    kept = [index_of[name] for name in over]
    rows, invalid = [], {}
    for index, each in enumerate(validations):
        budget.check()
        if not each.valid:
            invalid[index] = each.error or why_invalid
            continue
        row = np.tile([False, complete], (len(names), 1))
        values = np.fromiter(each.choices.values(), np.bool_)
        row[[index_of[name] for name in each.choices]] = np.column_stack([values, ~values])
        if not row.any(axis=1).all():
            row = whole.forced(row.ravel(), budget).reshape(row.shape)
        rows.append(row[kept])
    given = np.array(rows, np.bool_).reshape(len(rows), 2 * len(over))

    problem = whole if over == names else problem_of(snapshot, over, budget)
    reference = array_of(problem, t, 0, budget, shrinks=False)
    if reference.possible is not None:
        raise budget.expired()
    full = literals_held(reference.values)
    possible = count_tuples(full, t, budget)
    most = possible if limit is None else min(limit, possible)
    missed, examples = tuples_only_in(full, given, t, most, budget)
    missing = [Assignment((over[at // 2], not at % 2) for at in each) for each in examples]
    return Coverage(t, possible - missed, possible, missing, invalid)
