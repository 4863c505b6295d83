"""The interface of a solver that is asked again and again, for any complete solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np

from cnf.formula import Formula, Literals
from solvers.budget import UNLIMITED, Budget
from solvers.catalog import PYSAT_PREFIX, SolverInfo, find_solver
from solvers.cdcl.solver import Solver
from solvers.dispatch import solve_within
from solvers.result import Status, Values
from solvers.stored import StoredClauses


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

    def __reduce__(self) -> str | tuple[Any, ...]:
        """The default is known by its identity, in a worker too."""
        return "DEFAULT_METHOD" if self is DEFAULT_METHOD else (Method, tuple(self))

    def incremental(self) -> Incremental:
        if self.solver is DEFAULT_METHOD.solver:
            return Solver(self.seed, **self.options)
        if self.solver.name.startswith(PYSAT_PREFIX):
            from solvers.pysat_engines.process import PysatProcess

            return PysatProcess(self.solver.name.removeprefix(PYSAT_PREFIX))
        return _Afresh(self)


DEFAULT_METHOD = Method(find_solver("cdcl"), 0, {})


class _Afresh(StoredClauses):
    """Solves from scratch each time, and blames every assumption."""

    def __init__(self, method: Method) -> None:
        super().__init__()
        self._method = method
        self._assumed: list[int] = []
        self._model: list[int] = []

    def solve(self, assumptions: Iterable[int], budget: Budget = UNLIMITED) -> bool:
        self._assumed = [*self.context, *assumptions]
        units = np.array([(literal, 0) for literal in self._assumed], np.int32).ravel()
        formula = Formula._from_flat(np.concatenate([*self.blocks, units]), self.num_vars)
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
