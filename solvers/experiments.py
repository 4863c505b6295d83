"""Runs solvers side by side: on given formulas, and across the phase transition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import Any, NamedTuple

import numpy as np

from cnf.formula import Formula
from solvers.catalog import find_solver
from solvers.dispatch import solve
from solvers.generators import random_ksat
from solvers.options import checked_seed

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


@dataclass(frozen=True)
class Sweep:
    """Every solver gets the same formulas, and each formula's seed is its own, so a row does not
    depend on what else is in the sweep."""

    contenders: Sequence[Contender]
    sizes: Sequence[int]
    ratios: Sequence[float]
    formulas: int
    k: int
    seed: int
    timeout: float | None

    def __len__(self) -> int:
        return len(self.contenders) * len(self.sizes) * len(self.ratios)

    def rows(self) -> Iterator[PhaseRow]:
        for variables in self.sizes:
            for ratio in self.ratios:
                for contender in self.contenders:
                    yield self.row(contender, variables, ratio)

    def row(self, contender: Contender, variables: int, ratio: float) -> PhaseRow:
        clauses = round(ratio * variables)
        seeds = np.random.SeedSequence([checked_seed(self.seed), variables, clauses, self.k])
        trials = [
            trial(random_ksat(variables, clauses, self.k, seed), contender, seed, self.timeout)
            for seed in seeds.generate_state(self.formulas).tolist()
        ]
        efforts = [each.effort for each in trials]
        return PhaseRow(
            contender.title,
            variables,
            ratio,
            clauses,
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
