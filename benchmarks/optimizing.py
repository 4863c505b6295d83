"""The least cost, beside the better of PySAT's two RC2s: WCNF files, and rule bases with costs."""

from __future__ import annotations

import multiprocessing
from functools import partial
from pathlib import Path
from random import Random
from statistics import geometric_mean, median
from typing import Any

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import rule_bases
from cnf.formats.table import load_formula
from cnf.formats.wcnf import Weighted, parse_wcnf
from kb import KnowledgeBase
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.clauses import relaxed
from solvers.maxsat.search import least_cost
from solvers.method import DEFAULT_METHOD

_ROUNDS = 3
_SECONDS_FOR_ROUNDS = 2  # a longer run is not repeated
_STRATIFIED = partial(RC2Stratified, adapt=True, exhaust=True, minz=True)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--limit", type=float, default=15, help="seconds for each run")
    arguments, score = parser.parse_args(), Scorecard()
    corpus, limit = arguments.corpus, arguments.limit
    ratios, failures = [], 0
    for path in [
        *(sorted(corpus.glob("weighted/*.wcnf")) if corpus else []),
        *(each.path for each in rule_bases(corpus)),
    ]:
        weighted, work = _of_file(path, limit) if path.suffix == ".wcnf" else _of_rules(path, limit)
        seconds, cost = _median(partial(timed, work))
        theirs, expected = _peer(RC2, weighted, limit)
        theirs, expected = min(
            (theirs, expected),
            _peer(_STRATIFIED, weighted, min(limit, theirs + 1)),
            key=lambda each: each[0],
        )
        print(
            f"{path.name}: {seconds:.3f} s, cost {cost}; RC2 {theirs:.3f} s, cost {expected}",
            flush=True,
        )
        if expected is not None:
            ratios.append(theirs / seconds)
            failures += cost != expected
    score.at_least("RC2's time / ours, where it finishes", geometric_mean(ratios), 2)
    score.at_most("timeouts or other costs, where it finishes", failures, 0)
    score.finish()


def _of_file(path: Path, limit: float) -> tuple[Weighted, Any]:
    weighted = parse_wcnf(path.read_bytes(), str(path))

    def work() -> int | None:
        formula, costs, certain = relaxed(weighted.hard, weighted.scaled()[0])
        least_cost(formula, best := Best(costs), DEFAULT_METHOD, Budget(limit))
        return best.bound + certain if best.is_optimal else None

    return weighted, work


def _of_rules(path: Path, limit: float) -> tuple[Weighted, Any]:
    kb, random = KnowledgeBase.load(path), Random(0)
    costs = {name: random.randint(1, 100) for name in kb.symbols}

    def work() -> object:
        found = kb.minimize(costs, timeout=limit)
        return found.cost if found.optimal else None

    return Weighted(
        load_formula(path), [(cost, [-number]) for number, cost in enumerate(costs.values(), 1)]
    ), work


def _median(run: Any) -> tuple[float, Any]:
    runs = [run()]
    runs += [run() for _ in range(_ROUNDS - 1) if runs[0][0] < _SECONDS_FOR_ROUNDS]
    return median(seconds for seconds, _ in runs), runs[0][1]


def _peer(kind: Any, weighted: Weighted, limit: float) -> tuple[float, int | None]:
    """In a process of its own, which can be stopped. Its input is made before the clock starts."""
    problem = WCNF()
    problem.extend(list(weighted.hard))
    problem.extend([clause for _, clause in weighted.soft], [weight for weight, _ in weighted.soft])

    def run() -> tuple[float, int | None]:
        with multiprocessing.get_context("fork").Pool(1, _keep, (kind, problem)) as pool:
            try:
                return pool.apply_async(_solve_kept).get(limit)
            except multiprocessing.TimeoutError:
                return limit, None

    return _median(run)


_KEPT: list[Any] = []


def _keep(*given: Any) -> None:
    _KEPT[:] = given


def _solve_kept() -> tuple[float, int]:
    def work() -> int:
        solver = _KEPT[0](_KEPT[1])
        solver.compute()
        return int(solver.cost)

    return timed(work)


if __name__ == "__main__":
    main()
