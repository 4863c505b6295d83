"""Counts and lists the tuples that rows cover. A row here has a flag for each literal."""

from __future__ import annotations

from itertools import chain, combinations, groupby, islice, product

import numpy as np
from numpy.typing import NDArray

from solvers.budget import Budget
from solvers.covering.problem import columns_of
from solvers.covering.search import Counter


def tuples_only_in(
    rows: NDArray[np.bool_], others: NDArray[np.bool_], t: int, most: int, budget: Budget
) -> tuple[int, list[tuple[int, ...]]]:
    """How many tuples of t literals `rows` cover and `others` do not, and up to `most` of them."""
    if not t:
        count = int(len(rows) > 0 and not len(others))
        return count, [()] * min(count, most)
    own = columns_of(rows)
    columns = np.hstack([own, columns_of(others)])
    by_column: dict[bytes, list[int]] = {}
    for literal, column in enumerate(budget.paced(columns)):
        by_column.setdefault(column.tobytes(), []).append(literal)
    classes = list(by_column.values())
    sizes = np.array(list(map(len, classes)), np.int32)
    distinct = np.ascontiguousarray(columns[[each[0] for each in classes]])
    counter = Counter(distinct, sizes, own.shape[1], most, budget)
    count = counter.tuples(t)
    examples = (
        tuple(sorted(chain.from_iterable(parts)))
        for found in counter.examples
        for parts in product(
            *(islice(combinations(classes[at], len([*run])), most) for at, run in groupby(found))
        )
    )
    return count, sorted(islice(examples, most))


def count_tuples(rows: NDArray[np.bool_], t: int, budget: Budget) -> int:
    return tuples_only_in(rows, rows[:0], t, 0, budget)[0]
