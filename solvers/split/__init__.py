"""Cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011).

At every moment the cubes that are waiting, running or lost cover all models. So the formula is
unsatisfiable just when none of these is left.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.incremental import Incremental
from solvers.parallel.dispatcher import Dispatcher, Lost, dispatching
from solvers.result import RunState, Status
from solvers.split.conquer import Attempt, CubeSolver, Outcome

FIRST_SECONDS = 0.1  # for the whole formula, so that an easy one is never split
# Each generation of cubes gets this many times longer, so that splitting which does not help ends.
_GROWTH = 3
_FIRST_CUBES_PER_WORKER = 16
_LATER_DEPTH = 2


def run(
    make_solver: Callable[[], Incremental],
    executor: Executor | None,
    formula: Formula,
    run: RunState,
    budget: Budget,
) -> Status:
    bare = Formula._from_flat(formula.literals, formula.num_vars)
    make_cube_solver = partial(CubeSolver, bare, make_solver)
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(_usable_cores()))
        dispatcher = stack.enter_context(dispatching(executor, make_cube_solver))
        return _CubeScheduler(dispatcher, run).finish(budget)


class _CubeScheduler:
    def __init__(self, dispatcher: Dispatcher[Attempt], run: RunState) -> None:
        self._dispatcher, self._run = dispatcher, run
        depth = (_FIRST_CUBES_PER_WORKER * dispatcher.workers - 1).bit_length()
        self._waiting = [Attempt((), FIRST_SECONDS, depth)]  # a stack, which keeps them few
        self._lost: Lost | None = None
        self._tried = 0
        run.stats.update(refuted_cubes=0, split_cubes=0)
        measure("cubes tried", lambda: self._tried)

    def finish(self, budget: Budget) -> Status:
        dispatcher = self._dispatcher
        while self._waiting or dispatcher.running:
            # One more than there are workers, so that none waits for us.
            while self._waiting and dispatcher.running <= dispatcher.workers:
                attempt = self._waiting.pop()
                dispatcher.start(
                    attempt, attempt._replace(seconds=min(attempt.seconds, budget.remaining))
                )
            for attempt, outcome in dispatcher.collect(budget):
                if isinstance(outcome, Lost):
                    self._lost = outcome
                elif status := self._record(attempt, outcome):
                    return status
        if self._lost:
            self._run.reason = f"a cube was lost ({self._lost.reason})"
            return Status.UNKNOWN
        return Status.UNSAT

    def _record(self, attempt: Attempt, outcome: Outcome) -> Status | None:
        """The verdict, if this outcome settles it."""
        self._tried += 1
        stats = self._run.stats
        for name, count in outcome.effort.items():
            stats[name] = stats.get(name, 0) + count
        if outcome.model is not None:
            self._run.values = outcome.model
            return Status.SAT
        if outcome.core is not None:
            stats["refuted_cubes"] += 1
            if not outcome.core:
                return Status.UNSAT
            refutes = outcome.core.issubset
            self._waiting = [each for each in self._waiting if not refutes(each.cube)]
            return None
        assert outcome.parts
        stats["split_cubes"] += len(outcome.parts) > 1
        seconds = attempt.seconds * _GROWTH
        self._waiting += [Attempt(part, seconds, _LATER_DEPTH) for part in outcome.parts]
        return None


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
