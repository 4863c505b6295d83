"""Local search beside Kissat, the other model finders within 10 s, and DPLL beside MiniSat."""

from __future__ import annotations

from functools import partial
from itertools import count, islice
from pathlib import Path

from benchmarks.harness import Scorecard, argument_parser, fastest, timed
from benchmarks.peers import pysat_seconds, pysat_solve
from cnf import Formula, read_dimacs
from solvers import Status, solve
from solvers.generators import random_ksat
from solvers.options import BRANCHING_RULES

_PROBSAT_MILLION_FLIPS = 4.3  # the C program on f2000: a fixed figure, not timed in this run


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--peer-limit", type=float, default=60, help="Kissat's seconds a file")
    arguments = parser.parse_args()
    formulas, score = partial(_formulas, arguments.corpus), Scorecard()

    large = formulas("lran")
    for formula in large:
        runs = [solve(formula, "walksat", seed=seed).stats for seed in range(5)]
        rate = sum(run["flips"] for run in runs) / sum(run["seconds"] for run in runs) / 1e6
        what = f"million flips a second, {formula.num_vars} variables"
        score.at_least(what, rate, _PROBSAT_MILLION_FLIPS)

    huge = random_ksat(100_000, 410_000)
    seconds, result = timed(partial(solve, huge, "walksat", timeout=60))
    score.at_most(
        "seconds for 100,000 variables at ratio 4.1", seconds if result.model else 1e9, 60
    )

    for solver, family in (("ga", "uf200"), ("multiflip", "uf100")):
        results = [solve(formula, solver, timeout=10) for formula in formulas(family)]
        share = sum(result.status is Status.SAT for result in results) / len(results)
        score.at_least(f"{solver}, share of {family} solved", share, 0.9)

    unsatisfiable = formulas("uuf100")
    for rule in BRANCHING_RULES:
        statuses = [
            solve(each, "dpll", branching=rule, timeout=60).status for each in unsatisfiable
        ]
        score.at_most(f"dpll {rule}, unfinished", len(statuses) - statuses.count(Status.UNSAT), 0)
    clauses = list(map(list, unsatisfiable))
    ours, minisats = fastest(
        lambda: [solve(formula, "dpll") for formula in unsatisfiable],
        lambda: [pysat_solve("minisat22", each) for each in clauses],
    )
    score.at_most("dpll moms / MiniSat on uuf100", ours / minisats, 3)

    hard = formulas("uf250") + large
    ours, results = timed(lambda: [solve(formula, "walksat") for formula in hard])
    score.at_most("walksat, unsolved of uf250 and lran", sum(not r.model for r in results), 0)
    kissats = sum(pysat_seconds("kissat404", each, arguments.peer_limit) for each in hard)
    score.at_least(f"Kissat ({kissats:.0f} s) / walksat ({ours:.2f} s)", kissats / ours, 20)
    score.finish()


def _formulas(corpus: Path | None, family: str) -> list[Formula]:
    if corpus is not None:
        return [read_dimacs(path) for path in sorted(corpus.glob(f"random/{family}/*.cnf"))]
    if family == "lran":
        return [random_ksat(size, int(4.15 * size)) for size in (600, 1000, 2000)]
    size, wanted = int(family.lstrip("uf")), not family.startswith("uu")
    made = (random_ksat(size, int(4.26 * size), seed=seed) for seed in count())
    return list(islice((f for f in made if pysat_solve("cadical195", list(f)) == wanted), 10))


if __name__ == "__main__":
    main()
