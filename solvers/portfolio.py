"""Races CDCL against local search, on two threads. Both let go of the GIL as they search.

The threads share only a list and a bare lock. The classes of `threading` take locks in Python
code, where Ctrl-C could leave one held.
"""

from __future__ import annotations

from _thread import LockType, allocate_lock, start_new_thread
from contextvars import copy_context

from cnf.formula import Formula
from solvers import cdcl
from solvers.budget import Budget, CalledOff, OutOfBudgetError, called_off_when
from solvers.local import walksat
from solvers.proofs import ProofTarget
from solvers.result import Run, Status

_Endings = list[BaseException | None]  # the race is over once it has one


def run(
    formula: Formula, run: Run, budget: Budget, seed: int, proof: ProofTarget | None = None
) -> Status:
    """CDCL has the caller's thread, which is the one that gets Ctrl-C."""
    endings: _Endings = []
    walk, walking = Run(), allocate_lock()
    try:
        start_new_thread(copy_context().run, (_walk, formula, walk, budget, seed, endings, walking))
        status = called_off_when(lambda: bool(endings), cdcl.run, formula, run, budget, seed, proof)
    except CalledOff:
        if not endings:
            raise
        status = Status.UNKNOWN
    finally:
        endings.append(None)
        walking.acquire()  # for good, so Ctrl-C has no release to skip
        run.stats.update(flips=walk.stats.get("flips", 0), won_by_local_search=0)
    for error in filter(None, endings):
        raise error
    if status is Status.UNKNOWN:
        status, run.values, run.stats["won_by_local_search"] = Status.SAT, walk.values, 1
    return status


def _walk(
    formula: Formula, walk: Run, budget: Budget, seed: int, endings: _Endings, walking: LockType
) -> None:
    """Ends the race only with a model or a bug. If it gives up, CDCL goes on alone."""
    if not walking.acquire(blocking=False):
        return  # The race ended before this thread began.
    try:
        if not endings:
            found = called_off_when(lambda: bool(endings), walksat.run, formula, walk, budget, seed)
            endings += [None] if found is Status.SAT else []
    except (CalledOff, OutOfBudgetError, MemoryError):
        pass
    except BaseException as error:
        endings.append(error)
    finally:
        walking.release()
