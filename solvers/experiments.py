"""Runs solvers side by side: on given formulas, and across the phase transition."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice, product, starmap
from statistics import fmean, median
from typing import Any, NamedTuple

import numpy as np

from cnf.formula import Formula
from solvers.catalog import find_solver
from solvers.dispatch import solve
from solvers.generators import random_ksat
from solvers.options import checked_seed
from solvers.parallel.ordered import ordered_map

THRESHOLD_3SAT = 4.27


class Contender(NamedTuple):
    title: str
    solver: str
    options: Mapping[str, Any]


class Trial(NamedTuple):
    """One solver on one formula."""

    solver: str
    answer: str  # SAT, UNSAT, UNKNOWN or TIMEOUT
    seconds: float
    effort: int
    effort_unit: str
    best_true_clauses: int | None  # None when a complete solver has no model to show
    clauses: int


class PhaseRow(NamedTuple):
    """One solver on all the formulas of one size and ratio."""

    solver: str
    variables: int
    ratio: float
    clauses: int
    formulas: int
    sat: int
    unsat: int
    unknown: int  # a model finder gave up
    timeouts: int
    share_sat: float  # of all the formulas, so a lower bound while any is undecided
    mean_seconds: float
    mean_effort: float
    median_effort: float
    effort_unit: str


def trial(formula: Formula, contender: Contender, seed: int, timeout: float | None) -> Trial:
    result = solve(formula, contender.solver, seed=seed, timeout=timeout, **contender.options)
    unit = find_solver(contender.solver).effort
    best = len(formula) if result.model is not None else result.stats.get("best_true_clauses")
    return Trial(
        contender.title,
        "TIMEOUT" if result.timed_out else result.status.name,
        result.stats["seconds"],
        int(result.stats.get(unit, 0)),
        unit,
        None if best is None else int(best),
        len(formula),
    )


def comparison(
    formulas: Iterable[Formula],
    contenders: Sequence[Contender],
    seed: int,
    timeout: float | None,
    executor: Executor | None = None,
) -> Generator[Trial]:
    """Every contender on the first formula, then on the next."""
    bare = [Formula._from_flat(formula.literals, formula.num_vars) for formula in formulas]
    return _each(trial, product(bare, contenders, [seed], [timeout]), executor)


@dataclass(frozen=True)
class Sweep:
    """Every solver gets the same formulas, and each formula's seed is its own, so a row does not
    depend on what else is in the sweep, or on which worker ran it."""

    contenders: Sequence[Contender]
    sizes: Sequence[int]
    ratios: Sequence[float]
    formulas: int
    k: int
    seed: int
    timeout: float | None

    def __len__(self) -> int:
        return len(self.contenders) * len(self.sizes) * len(self.ratios)

    def rows(self, executor: Executor | None = None) -> Generator[PhaseRow]:
        points = list(product(self.sizes, self.ratios, self.contenders))
        tasks = (
            (variables, clauses, self.k, seed, contender, self.timeout)
            for variables, ratio, contender in points
            for clauses in [round(ratio * variables)]
            for seed in self._seeds(variables, clauses)
        )
        with closing(_each(_random_trial, tasks, executor)) as trials:
            for variables, ratio, _ in points:
                yield _row(variables, ratio, list(islice(trials, self.formulas)))

    def _seeds(self, variables: int, clauses: int) -> list[int]:
        sequence = np.random.SeedSequence([checked_seed(self.seed), variables, clauses, self.k])
        seeds: list[int] = sequence.generate_state(self.formulas).tolist()
        return seeds


def _random_trial(
    variables: int, clauses: int, k: int, seed: int, contender: Contender, timeout: float | None
) -> Trial:
    return trial(random_ksat(variables, clauses, k, seed), contender, seed, timeout)


def _each(
    function: Callable[..., Trial], tasks: Iterable[tuple[Any, ...]], executor: Executor | None
) -> Generator[Trial]:
    if executor is None:
        yield from starmap(function, tasks)
        return
    with closing(ordered_map(executor, partial(_unpacking, function), tasks)) as results:
        yield from (result for _, result in results)


def _unpacking(function: Callable[..., Trial]) -> Callable[[tuple[Any, ...]], Trial]:
    return lambda task: function(*task)


def _row(variables: int, ratio: float, trials: Sequence[Trial]) -> PhaseRow:
    efforts = [each.effort for each in trials]
    return PhaseRow(
        trials[0].solver,
        variables,
        ratio,
        trials[0].clauses,
        len(trials),
        sat=_count(trials, "SAT"),
        unsat=_count(trials, "UNSAT"),
        unknown=_count(trials, "UNKNOWN"),
        timeouts=_count(trials, "TIMEOUT"),
        share_sat=_count(trials, "SAT") / len(trials),
        mean_seconds=fmean(each.seconds for each in trials),
        mean_effort=fmean(efforts),
        median_effort=median(efforts),
        effort_unit=trials[0].effort_unit,
    )


def _count(trials: Iterable[Trial], answer: str) -> int:
    return sum(each.answer == answer for each in trials)
