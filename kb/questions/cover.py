"""t-wise covering: few models, in which every possible combination of t values occurs."""

from __future__ import annotations

from collections.abc import Sequence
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


def cover(snapshot: Snapshot, names: Sequence[str], t: int, seed: int, budget: Budget) -> Cover:
    t = strength(names, t)
    values, possible = array_of(problem_of(snapshot, names, budget), t, seed, budget, shrinks=True)
    models = (Assignment(zip(names, row.tolist(), strict=True)) for row in values)
    return Cover(models, t, partial(count_tuples, literals_held(values), t, UNLIMITED), possible)


def names_covered(snapshot: Snapshot, over: Sequence[str] | None) -> list[str]:
    for name in over or ():
        if name not in snapshot.variables:
            raise ArgumentError(f"{excerpt(name)} is not a symbol of the knowledge base")
    return list(snapshot.variables if over is None else dict.fromkeys(over))


def strength(names: Sequence[str], t: int) -> int:
    """With fewer than t symbols, a combination has them all."""
    if read_count(t, "t", least=1) > 3:
        raise ArgumentError(f"t is 1, 2 or 3, not {excerpt(t)}")
    return min(int(t), len(names))


def problem_of(snapshot: Snapshot, names: Sequence[str], budget: Budget) -> Problem:
    variables = np.fromiter((snapshot.variables[name] for name in names), np.int32)
    return Problem.of(snapshot.formula(), variables, budget)


def array_of(problem: Problem, t: int, seed: int, budget: Budget, shrinks: bool) -> Array:
    array = covering_array(problem, t, seed, budget, shrinks)
    if array is None:
        raise InconsistentError(SEE_CONFLICT)
    return array
