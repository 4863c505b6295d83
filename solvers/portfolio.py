"""Races CDCL against local search, on two threads. Both let go of the GIL as they search.

The threads share only a list and a bare lock. The classes of `threading` take locks in Python
code, where Ctrl-C could leave one held.
"""

from __future__ import annotations

from _thread import LockType, allocate_lock, start_new_thread
from contextvars import copy_context

from cnf.formula import Formula
from solvers import cdcl
from solvers.budget import Budget, Cancelled, OutOfBudgetError, run_cancellable
from solvers.local import walksat
from solvers.proofs import ProofTarget
from solvers.result import RunState, Status

_Outcomes = list[BaseException | None]  # the race is over once it has one


def run(
    formula: Formula, run: RunState, budget: Budget, seed: int, proof: ProofTarget | None = None
) -> Status:
    """CDCL has the caller's thread, which is the one that gets Ctrl-C."""
    outcomes: _Outcomes = []
    walk, walking = RunState(), allocate_lock()
    try:
        start_new_thread(
            copy_context().run, (_walk, formula, walk, budget, seed, outcomes, walking)
        )
        status = run_cancellable(
            lambda: bool(outcomes), cdcl.run, formula, run, budget, seed, proof
        )
    except Cancelled:
        if not outcomes:
            raise
        status = Status.UNKNOWN
    finally:
        outcomes.append(None)
        walking.acquire()  # never released, so Ctrl-C has no release to skip
        run.stats.update(flips=walk.stats.get("flips", 0), won_by_local_search=0)
    for error in filter(None, outcomes):
        raise error
    if status is Status.UNKNOWN:
        status = Status.SAT
        run.values = walk.values
        run.stats["won_by_local_search"] = 1
    return status


def _walk(
    formula: Formula,
    walk: RunState,
    budget: Budget,
    seed: int,
    outcomes: _Outcomes,
    walking: LockType,
) -> None:
    """Ends the race only with a model or a bug. If it gives up, CDCL goes on alone."""
    if not walking.acquire(blocking=False):
        return  # The race ended before this thread began.
    try:
        if not outcomes:
            found = run_cancellable(
                lambda: bool(outcomes), walksat.run, formula, walk, budget, seed
            )
            if found is Status.SAT:
                outcomes.append(None)
    except (Cancelled, OutOfBudgetError, MemoryError):
        pass
    except BaseException as error:
        outcomes.append(error)
    finally:
        walking.release()
