"""`pysat:NAME`: the engines of python-sat, each run in a process that a timeout can kill."""

from __future__ import annotations

from contextlib import closing
from functools import cache

from cnf.errors import ArgumentError, missing_extra, shorten
from cnf.formula import Formula
from solvers.budget import Budget
from solvers.options import suggestion
from solvers.pysat_engines.process import PysatProcess
from solvers.result import RunState, Status


def run(name: str, formula: Formula, run: RunState, budget: Budget, seed: int) -> Status:
    """PySAT has no way to pass a seed. Its engines repeat their runs without one."""
    with closing(PysatProcess(name)) as engine:
        engine.add(formula.literals, formula.num_vars)
        run.values = engine.values() if engine.solve([], budget) else None
        run.stats.update(engine.stats)
    return Status.UNSAT if run.values is None else Status.SAT


def full_name(typed: str) -> str:
    """PySAT knows each engine by several names, such as g4 for glucose4."""
    names = _full_names()
    if typed.lower() not in names:
        known = sorted(set(names.values()))
        raise ArgumentError(
            f"PySAT has no engine {shorten(repr(typed))}{suggestion(typed, known)}; "
            f"choose from {', '.join(known)}"
        )
    return names[typed.lower()]


@cache
def _full_names() -> dict[str, str]:
    try:
        from pysat.solvers import SolverNames
    except ImportError:
        raise missing_extra("pysat:NAME needs python-sat", "pysat") from None
    return {
        spelling: name if name in spellings else spellings[-1]
        for name, spellings in vars(SolverNames).items()
        if isinstance(spellings, tuple) and not name.startswith("_")
        for spelling in (name, *spellings)
    }
