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
    """Give each non-unit soft clause a relaxation variable. Also returns the constant cost.

    A negative weight goes into the constant, and its absolute value is charged if the clause
    holds. The clause's variable then follows from each of its literals.
    """
    flat, num_vars = array("i"), hard.num_vars
    relaxations: dict[tuple[frozenset[int], bool], int] = {}
    terms, constant = [], 0
    for weight, clause in soft:
        literals = frozenset(clause)
        if not literals:
            constant += weight
        elif len(literals) == 1:
            terms.append((-clause[0], weight))
        elif weight:
            key = literals, weight > 0
            if key not in relaxations:
                num_vars = relaxations[key] = num_vars + 1
                for part in [clause] if weight > 0 else [[-each] for each in clause]:
                    flat.extend([*part, num_vars, 0])
            terms.append((relaxations[key], abs(weight)))
            constant += min(weight, 0)
    costs, offset = positive_costs(terms)
    clauses = np.concatenate([hard.literals, np.array(flat, np.int32)])
    return Formula._from_flat(clauses, num_vars, gates=hard._gates), costs, constant + offset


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


def relaxation_minimizer(hard: Formula, whole: Formula) -> Callable[[Values], Values]:
    """For what `relaxed` made: a function that clears the unneeded relaxation variables."""
    flat = whole.literals[len(hard.literals) :]
    ends = np.flatnonzero(flat == 0)
    is_own = (flat != 0) & (np.abs(flat) <= hard.num_vars)
    relaxations = flat[ends - 1] - hard.num_vars - 1

    def minimized(values: Values) -> Values:
        is_true = is_own & (values[np.abs(flat) - 1] == (flat > 0)) if len(flat) else is_own
        is_needed = np.zeros(whole.num_vars - hard.num_vars, bool)
        is_needed[relaxations[np.diff(np.cumsum(is_true)[ends], prepend=0) == 0]] = True
        return np.concatenate([values[: hard.num_vars], is_needed])

    return minimized


def cost_of(soft: Soft, values: Values) -> int:
    true = {each if value else -each for each, value in enumerate(values.tolist(), 1)}
    return sum(weight for weight, clause in soft if true.isdisjoint(clause))
