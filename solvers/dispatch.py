"""Runs a solver by name, and checks what it returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np

from cnf.errors import ArgumentError, EntailError
from cnf.formula import Formula, Literals
from solvers.budget import Budget, OutOfBudgetError
from solvers.catalog import SolverInfo, find_solver
from solvers.options import Option, checked_seed
from solvers.result import Result, Run, Status, Values

_SPLIT = Option("split", bool, "solve by cube and conquer")


def solve(
    formula: Formula | Iterable[Iterable[int]],
    solver: str = "cdcl",
    *,
    seed: int = 0,
    timeout: float | None = None,
    split: bool = False,
    executor: Executor | None = None,
    **options: Any,
) -> Result:
    """Look for a model. `SOLVERS` lists the solvers and their options.

    With `split` it solves by cube and conquer: on `executor`, or else on a thread for each core.

    >>> solve([[1, -2], [2]]).model
    [1, 2]
    >>> solve([[1], [-1]], solver="dpll").status
    <Status.UNSAT: 'UNSAT'>
    """
    budget = Budget(timeout)
    info = find_solver(solver)
    formula = formula if isinstance(formula, Formula) else Formula(formula)
    seed, options = checked_seed(seed), info._checked(options)
    if _SPLIT.checked(split):
        return solve_within(
            formula, info, budget, seed, options, _splitter(info, options, executor)
        )
    if executor is not None:
        raise ArgumentError("executor needs split=True: a single search runs on one core")
    return solve_within(formula, info, budget, seed, options)


def solve_within(
    formula: Formula,
    info: SolverInfo,
    budget: Budget,
    seed: int,
    options: Mapping[str, Any],
    engine: Callable[..., Status] | None = None,
) -> Result:
    engine, run, stopped = engine or info._engine(), Run(), None
    started = perf_counter()
    try:
        status = engine(formula, run, budget, seed, **options)
    except OutOfBudgetError as error:
        status, stopped = Status.UNKNOWN, str(error)
    if not info.complete:
        run.stats["best_true_clauses"] = run.most_true
    run.stats.setdefault("seconds", perf_counter() - started)
    signed = None if run.values is None else _signed(run.values)
    if status is Status.SAT and not _is_model(formula, signed):
        raise EntailError(f"{info.name} returned a model that is wrong; please report this bug")
    assignment = None if signed is None else signed.tolist()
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


def _splitter(
    info: SolverInfo, options: Mapping[str, Any], executor: Executor | None
) -> Callable[..., Status]:
    from solvers import split
    from solvers.parallel.crew import check_executor

    split.check_settings(info, options)
    check_executor(executor)
    return partial(split.run, info, executor)


def _is_model(formula: Formula, signed: Literals | None) -> bool:
    if signed is None or len(signed) != formula.num_vars:
        return False
    return formula.count_true(signed) == len(formula)


def _signed(values: Values) -> Literals:
    variables = np.arange(1, len(values) + 1, dtype=np.int32)
    return np.where(values, variables, -variables)
