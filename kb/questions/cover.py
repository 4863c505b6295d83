"""t-wise covering: few models, in which every possible combination of t values occurs."""

from __future__ import annotations

from functools import partial

import numpy as np

from cnf.errors import ArgumentError, InconsistentError, excerpt
from kb.engine.snapshot import Snapshot
from kb.questions.arguments import read_count
from kb.results.answer import SEE_CONFLICT, Assignment
from kb.results.cover import Cover
from solvers.budget import UNLIMITED, Budget
from solvers.covering.arrays import Array, covering_array
from solvers.covering.problem import Problem, literals_held
from solvers.covering.tuples import count_tuples


def cover(snapshot: Snapshot, t: int, seed: int, budget: Budget) -> Cover:
    names, t = list(snapshot.variables), strength(snapshot, t)
    values, possible = array_of(snapshot, t, seed, budget, shrinks=True)
    models = (Assignment(zip(names, row.tolist(), strict=True)) for row in values)
    return Cover(models, t, partial(count_tuples, literals_held(values), t, UNLIMITED), possible)


def strength(snapshot: Snapshot, t: int) -> int:
    """With fewer than t symbols, a combination has them all."""
    if read_count(t, "t", least=1) > 3:
        raise ArgumentError(f"t is 1, 2 or 3, not {excerpt(t)}")
    return min(int(t), len(snapshot.variables))


def array_of(snapshot: Snapshot, t: int, seed: int, budget: Budget, shrinks: bool) -> Array:
    variables = np.fromiter(snapshot.variables.values(), np.int32)
    problem = Problem.of(snapshot.formula(), variables, budget)
    array = covering_array(problem, t, seed, budget, shrinks)
    if array is None:
        raise InconsistentError(SEE_CONFLICT)
    return array
