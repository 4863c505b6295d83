"""The interface of a solver that is asked again and again, for any complete solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np

from cnf.formula import Formula, Literals
from solvers.budget import UNLIMITED, Budget
from solvers.catalog import SolverInfo, find_solver
from solvers.cdcl.solver import Solver
from solvers.dispatch import solve_within
from solvers.result import Status, Values


class Incremental(Protocol):
    """See `solvers.cdcl.solver.Solver`."""

    @property
    def num_vars(self) -> int: ...
    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = ..., unless: int = ...
    ) -> None: ...
    def set_context(self, literals: Iterable[int]) -> None: ...
    def prefer(self, literals: Literals) -> None: ...
    def solve(self, assumptions: Iterable[int], budget: Budget = ...) -> bool: ...
    def values(self) -> Values: ...
    def failed_assumptions(self) -> list[int]: ...


class Method(NamedTuple):
    """A solver with its settings."""

    solver: SolverInfo
    seed: int
    options: Mapping[str, Any]

    def incremental(self) -> Incremental:
        if self.solver is DEFAULT_METHOD.solver:
            return Solver(self.seed, **self.options)
        return _Afresh(self)


DEFAULT_METHOD = Method(find_solver("cdcl"), 0, {})


class _Afresh:
    """Solves from scratch each time, and blames every assumption."""

    def __init__(self, method: Method) -> None:
        self.num_vars = 0
        self._method = method
        self._blocks: list[Literals] = []
        self._context: list[int] = []
        self._assumed: list[int] = []
        self._model: list[int] = []

    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = UNLIMITED, unless: int = 0
    ) -> None:
        self.num_vars = max(self.num_vars, num_vars)
        ends = np.flatnonzero(clauses == 0)
        self._blocks.append(np.insert(clauses, ends, unless) if unless else clauses)

    def set_context(self, literals: Iterable[int]) -> None:
        self._context = list(literals)

    def prefer(self, literals: Literals) -> None:
        """A hint, which a solver with no memory cannot take."""

    def solve(self, assumptions: Iterable[int], budget: Budget = UNLIMITED) -> bool:
        self._assumed = [*self._context, *assumptions]
        units = np.array([(literal, 0) for literal in self._assumed], np.int32).ravel()
        formula = Formula._from_flat(np.concatenate([*self._blocks, units]), self.num_vars)
        info, seed, options = self._method
        result = solve_within(formula, info, budget, seed, options)
        if result.status is Status.UNKNOWN:
            raise budget.expired()
        self._model = result.model or []
        return result.status is Status.SAT

    def values(self) -> Values:
        return np.array(self._model, np.int32) > 0

    def failed_assumptions(self) -> list[int]:
        return self._assumed
