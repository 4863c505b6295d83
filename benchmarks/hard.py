"""`cdcl` on hard formulas beside PySAT's solvers, or beside itself with a technique off.

The score is PAR-2: the seconds summed, with an unsolved formula counted at twice the limit.
Ours is the mean over several seeds.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from statistics import fmean
from typing import Any

from benchmarks.hard_formulas import FAMILIES, family
from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.peers import pysat_seconds
from cnf import Formula
from solvers import solve

# The target for our PAR-2 divided by theirs.
_PEERS = {"cadical300": 1, "kissat404": 1.25, "glucose4": 1, "minisat22": 1}
_JUDGED = ("industrial", "shuffled", "circuits", "cnfgen")
_ABLATIONS: tuple[dict[str, Any], ...] = (
    {"mode": "focused"},
    {"mode": "stable"},
    {"rephase": False},
    {"vivify": False},
    {"eliminate": False},
    {"equate": False},
)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each formula")
    parser.add_argument("--family", choices=FAMILIES, action="append")
    parser.add_argument("--copies", type=int, default=2, help="shuffled, of each formula")
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--ablate", action="store_true", help="compare options, not peers")
    arguments = parser.parse_args()
    limit, score = arguments.limit, Scorecard()
    ours = partial(_our_seconds, arguments.seeds)
    timers: dict[str, Callable[[Formula, float], float]] = {"cdcl": ours}
    if arguments.ablate:
        timers |= {str(options): partial(ours, **options) for options in _ABLATIONS}
    else:
        timers |= {name: partial(_peer_seconds, name) for name in _PEERS}
    print("formula", *timers, sep="\t")
    for name in arguments.family or FAMILIES:
        totals = dict.fromkeys(timers, 0.0)
        for title, formula in family(arguments.corpus, name, arguments.copies).items():
            times = {solver: timer(formula, limit) for solver, timer in timers.items()}
            for solver, seconds in times.items():
                totals[solver] += seconds
            if max(times.values()) > 1:
                print(title, *(f"{each:.1f}" for each in times.values()), sep="\t")
        print(f"PAR-2 {name}", *(f"{total:.1f}" for total in totals.values()), sep="\t", flush=True)
        if name in _JUDGED and totals["cdcl"] and not arguments.ablate:
            for peer, target in _PEERS.items():
                score.at_most(f"{name}: cdcl / {peer}", totals["cdcl"] / totals[peer], target)
    score.finish()


def _our_seconds(seeds: int, formula: Formula, limit: float, **options: Any) -> float:
    runs = [
        timed(partial(solve, formula, timeout=limit, seed=seed, **options)) for seed in range(seeds)
    ]
    return fmean(
        _penalised(limit if result.timed_out else seconds, limit) for seconds, result in runs
    )


def _peer_seconds(name: str, formula: Formula, limit: float) -> float:
    return _penalised(pysat_seconds(name, formula, limit), limit)


def _penalised(seconds: float, limit: float) -> float:
    return seconds if seconds < limit else 2 * limit


if __name__ == "__main__":
    main()
