"""`solve`: checks its arguments, and runs a solver by name."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from cnf.errors import ArgumentError
from cnf.formula import Formula
from solvers.budget import Budget
from solvers.catalog import SolverInfo, checked_options, find_solver, require_complete
from solvers.method import Method
from solvers.options import Option, checked_seed
from solvers.result import Result, Status
from solvers.running import solve_within

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SPLIT = Option("split", bool, "solve by cube and conquer")
_NOT_WITH_SPLIT = {
    "proof": "the workers' refutations do not join into one",
    "trace": "the workers search at the same time",
    "plot": "a complete solver has no fitness",
    "eliminate": "a cube may need any variable",
    "equate": "it is a step of elimination",
}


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
    """Decide whether a formula in CNF has a model. A model is checked before it is returned.

    Args:
        formula: A `Formula`, or clauses of nonzero integers as in DIMACS.
        solver: A name in `SOLVERS`, or `pysat:NAME` for an engine of python-sat.
        seed: The seed of the solver's random choices.
        timeout: The most seconds to spend, or None for no limit.
        split: Whether to solve in parallel by cube and conquer, which needs a complete solver.
        executor: Where `split` runs its cubes: a `concurrent.futures.Executor` or a Dask
            `Client`. By default there is a thread for each core.
        **options: The solver's own options, which `SOLVERS[solver].options` lists. None stands
            for an option's default.

    Returns:
        The status, a model if one was found, and statistics. After a timeout the status is
        UNKNOWN.

    Raises:
        ArgumentError: If the solver or an option is unknown, a value is out of range, a clause
            contains 0, or two arguments do not go together.
        ArgumentTypeError: If `formula` is not clauses of integers, or `executor` is no executor.
        WorkerError: If a worker of `executor` dies or cannot be reached.
        EntailError: If the proof cannot be written, or python-sat is needed and missing.

    Examples:
        >>> solve([[1, -2], [2]]).model
        [1, 2]
        >>> solve([[1], [-1]], solver="dpll").status
        <Status.UNSAT: 'UNSAT'>
    """
    budget = Budget(timeout)
    info = find_solver(solver)
    formula = formula if isinstance(formula, Formula) else Formula(formula)
    seed, options = checked_seed(seed), checked_options(info, options)
    if _SPLIT.checked(split):
        return solve_within(
            formula, info, budget, seed, options, _splitter(Method(info, seed, options), executor)
        )
    if executor is not None:
        raise ArgumentError("executor needs split=True: a single search runs on one core")
    return solve_within(formula, info, budget, seed, options)


def check_splitting(info: SolverInfo, options: Mapping[str, Any], prefix: str = "") -> None:
    """`prefix` turns a name into its flag."""
    require_complete(info, f"{prefix}split")
    for name, why in _NOT_WITH_SPLIT.items():
        if options.get(name) not in (None, False):
            raise ArgumentError(f"{prefix}{name} does not go with {prefix}split: {why}")


def _splitter(method: Method, executor: Executor | None) -> Callable[..., Status]:
    from solvers import split
    from solvers.parallel.dispatcher import check_executor

    check_splitting(method.solver, method.options)
    check_executor(executor)
    return lambda formula, run, budget, *_, **__: split.run(
        method.incremental, executor, formula, run, budget
    )
