"""Races CDCL against local search, on two threads. Both let go of the GIL as they search."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from threading import Event

from cnf.formula import Formula
from solvers import cdcl
from solvers.budget import Budget, CalledOff, OutOfBudgetError, called_off_when
from solvers.local import walksat
from solvers.proofs import ProofTarget
from solvers.result import Run, Status


def run(
    formula: Formula, run: Run, budget: Budget, seed: int, proof: ProofTarget | None = None
) -> Status:
    """CDCL has the caller's thread, which is the one that gets Ctrl-C."""
    is_over, walk = Event(), Run()
    with ThreadPoolExecutor(1, "entail-portfolio") as second_thread:
        try:
            walker = second_thread.submit(
                copy_context().run, _walk, formula, walk, budget, seed, is_over
            )
            with called_off_when(is_over.is_set):
                status = cdcl.run(formula, run, budget, seed, proof)
        except CalledOff:
            if not is_over.is_set():
                raise
            status = Status.UNKNOWN
        finally:
            is_over.set()
            second_thread.shutdown()
            run.stats.update(flips=walk.stats.get("flips", 0), won_by_local_search=0)
    # Local search may run out of memory without spoiling the other's answer.
    if not isinstance(walker.exception(), MemoryError):
        walker.result()
    if status is Status.UNKNOWN:
        status, run.values, run.stats["won_by_local_search"] = Status.SAT, walk.values, 1
    return status


def _walk(formula: Formula, walk: Run, budget: Budget, seed: int, is_over: Event) -> None:
    """Ends the race only with a model. If it gives up, CDCL goes on alone."""
    try:
        with called_off_when(is_over.is_set):
            if walksat.run(formula, walk, budget, seed) is Status.SAT:
                is_over.set()
    except (CalledOff, OutOfBudgetError):
        pass
