"""A worker's side of cube and conquer: try a cube for a while, then split it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cnf.formula import Formula
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.cdcl.solver import Solver
from solvers.incremental import Incremental
from solvers.result import Stats, Values
from solvers.split.lookahead import LookAhead

Cube = tuple[int, ...]  # literals that are assumed


class Attempt(NamedTuple):
    cube: Cube
    seconds: float
    depth: int  # how many variables to split on, if the time runs out


class Outcome(NamedTuple):
    """Just one of `model`, `core` and `parts` is set."""

    effort: Stats
    model: Values | None = None
    core: frozenset[int] | None = None  # literals of the cube that no model has together
    parts: list[Cube] | None = None  # they cover the cube


class CubeSolver:
    """One solver serves all of a worker's cubes, and keeps what it learns."""

    def __init__(self, formula: Formula, make_solver: Callable[[], Incremental]) -> None:
        self._formula = formula
        self._solver = make_solver()
        self._solver.add(formula.literals, formula.num_vars)
        self._look_ahead: LookAhead | None = None
        self._reported: Stats = {}

    def __call__(self, attempt: Attempt) -> Outcome:
        solver = self._solver
        try:
            found = solver.solve(attempt.cube, Budget(attempt.seconds))
        except OutOfBudgetError:
            return Outcome(self._new_effort(), parts=self._split(attempt.cube, attempt.depth))
        if found:
            return Outcome(self._new_effort(), model=solver.values())
        return Outcome(self._new_effort(), core=frozenset(solver.failed_assumptions()))

    def _split(self, cube: Cube, depth: int) -> list[Cube]:
        self._look_ahead = self._look_ahead or LookAhead(self._formula, UNLIMITED)
        variable = self._look_ahead.choose(cube, UNLIMITED) if depth else 0
        if not variable:
            return [cube]
        halves = (*cube, variable), (*cube, -variable)
        return [part for half in halves for part in self._split(half, depth - 1)]

    def _new_effort(self) -> Stats:
        before = self._reported
        self._reported = self._solver.stats() if isinstance(self._solver, Solver) else {}
        return {name: count - before.get(name, 0) for name, count in self._reported.items()}
