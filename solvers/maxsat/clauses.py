"""Soft clauses as costs on literals."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from cnf.formula import Formula
from solvers.result import Values

Soft = Sequence[tuple[int, Sequence[int]]]


def relaxed(hard: Formula, soft: Soft) -> tuple[Formula, dict[int, int], int]:
    """Each longer clause gets a variable that excuses it. Also returns what every model pays.

    A negative weight is paid by every model, and its opposite again if the clause is true. The
    clause's variable then follows from each of its literals.
    """
    flat, num_vars = array("i"), hard.num_vars
    excuses: dict[tuple[frozenset[int], bool], int] = {}
    terms, certain = [], 0
    for weight, clause in soft:
        literals = frozenset(clause)
        if not literals:
            certain += weight
        elif len(literals) == 1:
            terms.append((-clause[0], weight))
        elif weight:
            key = literals, weight > 0
            if key not in excuses:
                num_vars = excuses[key] = num_vars + 1
                for part in [clause] if weight > 0 else [[-each] for each in clause]:
                    flat.extend([*part, num_vars, 0])
            terms.append((excuses[key], abs(weight)))
            certain += min(weight, 0)
    costs, offset = positive_costs(terms)
    clauses = np.concatenate([hard.literals, np.array(flat, np.int32)])
    return Formula._from_flat(clauses, num_vars), costs, certain + offset


def positive_costs(terms: Iterable[tuple[int, int]]) -> tuple[dict[int, int], int]:
    """The same costs, with one literal of a variable at most, and a constant to add."""
    of_truth: Counter[int] = Counter()
    offset = 0
    for literal, weight in terms:
        of_truth[abs(literal)] += weight if literal > 0 else -weight
        offset += 0 if literal > 0 else weight
    costs = {
        each if weight > 0 else -each: abs(weight) for each, weight in of_truth.items() if weight
    }
    return costs, offset + sum(weight for weight in of_truth.values() if weight < 0)


def excusing(hard: Formula, whole: Formula) -> Callable[[Values], Values]:
    """For what `relaxed` made: takes back each excuse that none of its clauses needs."""
    flat = whole.literals[len(hard.literals) :]
    ends = np.flatnonzero(flat == 0)
    is_own = (flat != 0) & (np.abs(flat) <= hard.num_vars)
    excuses = flat[ends - 1] - hard.num_vars - 1

    def tidied(values: Values) -> Values:
        is_true = is_own & (values[np.abs(flat) - 1] == (flat > 0)) if len(flat) else is_own
        is_needed = np.zeros(whole.num_vars - hard.num_vars, bool)
        is_needed[excuses[np.diff(np.cumsum(is_true)[ends], prepend=0) == 0]] = True
        return np.concatenate([values[: hard.num_vars], is_needed])

    return tidied


def cost_of(soft: Soft, values: Values) -> int:
    true = {each if value else -each for each, value in enumerate(values.tolist(), 1)}
    return sum(weight for weight, clause in soft if true.isdisjoint(clause))
