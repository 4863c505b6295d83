"""A solver with its settings, and an incremental interface to any complete solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from cnf.errors import ArgumentError
from cnf.formula import Formula
from solvers.budget import UNLIMITED, Budget
from solvers.catalog import PYSAT_PREFIX, SolverInfo, checked_options, find_solver, require_complete
from solvers.cdcl.solver import Solver
from solvers.incremental import Incremental, StoredClauses
from solvers.options import checked_seed
from solvers.result import Status, Values
from solvers.running import solve_within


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
        from solvers.encoded_sums import EncodedSums

        if self.solver.name.startswith(PYSAT_PREFIX):
            from solvers.pysat_engines.process import PysatProcess

            return EncodedSums(PysatProcess(self.solver.name.removeprefix(PYSAT_PREFIX)))
        return EncodedSums(_OneShot(self))


DEFAULT_METHOD = Method(find_solver("cdcl"), 0, {})


def choose_method(solver: str, seed: int, options: Mapping[str, Any]) -> Method:
    if solver == "cdcl" and type(seed) is int and not seed and not options:
        return DEFAULT_METHOD
    info = find_solver(solver)
    if options.get("proof") is not None:
        require_complete(info, "a proof")
        raise ArgumentError("a proof is about clauses: solve the DIMACS of kb.to_dimacs(query)")
    return Method(info, checked_seed(seed), checked_options(info, options))


def complete_method(question: str, solver: str, seed: int) -> Method:
    method = choose_method(solver, seed, {})
    require_complete(method.solver, question)
    return method


class _OneShot(StoredClauses):
    """Solves from scratch each time, and returns every assumption as the core."""

    def __init__(self, method: Method) -> None:
        super().__init__()
        self._method = method
        self._assumed: list[int] = []
        self._model: list[int] = []

    def solve(self, assumptions: Iterable[int], budget: Budget = UNLIMITED) -> bool:
        import numpy as np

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
        import numpy as np

        return np.array(self._model, np.int32) > 0

    def failed_assumptions(self) -> list[int]:
        return self._assumed
