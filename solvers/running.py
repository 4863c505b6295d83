"""Runs one solver within a budget, and checks what it returns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

from cnf.errors import EntailError
from cnf.formula import Formula, Literals
from solvers.budget import Budget, OutOfBudgetError
from solvers.catalog import SolverInfo
from solvers.result import Result, RunState, Status, Values


def solve_within(
    formula: Formula,
    info: SolverInfo,
    budget: Budget,
    seed: int,
    options: Mapping[str, Any],
    engine: Callable[..., Status] | None = None,
) -> Result:
    takes_gates = info.name == "cdcl" and engine is None and options.get("proof") is None
    engine = engine or info._engine()
    num_vars = formula.num_vars
    run = RunState()
    stopped = None
    started = perf_counter()
    try:
        if formula._gates and not takes_gates:
            from cnf.encoding.linear import as_clauses

            formula = as_clauses(formula, budget.checker)
        status = engine(formula, run, budget, seed, **options)
    except OutOfBudgetError as error:
        status, stopped = Status.UNKNOWN, str(error)
    if not info.complete:
        run.stats["best_true_clauses"] = run.most_true
    run.stats.setdefault("seconds", perf_counter() - started)
    signed = None if run.values is None else _signed(run.values)
    if status is Status.SAT and not _is_model(formula, signed):
        raise EntailError(f"{info.name} returned a model that is wrong; please report this bug")
    assignment = None if signed is None else signed[:num_vars].tolist()
    reason = stopped or run.reason
    if status is Status.UNKNOWN and not info.complete:
        reason = (
            f"{stopped or 'found no model'}, with at best {run.most_true:,} of {len(formula):,} "
            f"clauses true; {info.limitation}"
        )
    return Result(
        status,
        model=assignment if status is Status.SAT else None,
        stats=run.stats,
        reason=reason,
        timed_out=stopped is not None,
        best=None if info.complete else assignment,
        history=run.history,
    )


def _is_model(formula: Formula, signed: Literals | None) -> bool:
    if signed is None or len(signed) != formula.num_vars:
        return False
    return formula._is_model(signed)


def _signed(values: Values) -> Literals:
    import numpy as np

    variables = np.arange(1, len(values) + 1, dtype=np.int32)
    return np.where(values, variables, -variables)
