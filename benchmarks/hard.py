"""`cdcl` on hard formulas beside PySAT's solvers, or beside itself with a technique off.

The score is PAR-2: the seconds summed, with an unsolved formula counted at twice the limit.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks.hard_formulas import FAMILIES, family
from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.peers import pysat_seconds
from cnf import Formula
from solvers import solve

_PEERS = ("cadical300", "kissat404", "glucose4", "minisat22")
_ABLATIONS: tuple[dict[str, Any], ...] = (
    {"mode": "focused"},
    {"mode": "stable"},
    {"rephase": False},
    {"vivify": False},
    {"eliminate": False},
)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each formula")
    parser.add_argument("--family", choices=FAMILIES, action="append")
    parser.add_argument("--ablate", action="store_true", help="compare options, not peers")
    arguments = parser.parse_args()
    limit, score = arguments.limit, Scorecard()
    timers: dict[str, Callable[[Formula, float], float]] = {"cdcl": _our_seconds}
    if arguments.ablate:
        timers |= {str(options): partial(_our_seconds, **options) for options in _ABLATIONS}
    else:
        timers |= {name: partial(pysat_seconds, name) for name in _PEERS}
    print("formula", *timers, sep="\t")
    for name in arguments.family or FAMILIES:
        totals = dict.fromkeys(timers, 0.0)
        for title, formula in family(arguments.corpus, name).items():
            times = {solver: timer(formula, limit) for solver, timer in timers.items()}
            for solver, seconds in times.items():
                totals[solver] += seconds if seconds < limit else 2 * limit
            if max(times.values()) > 1:
                print(title, *(f"{min(each, limit):.1f}" for each in times.values()), sep="\t")
        print(f"PAR-2 {name}", *(f"{total:.1f}" for total in totals.values()), sep="\t", flush=True)
        if name == "industrial" and totals["cdcl"] and not arguments.ablate:
            for peer, target in (("cadical300", 1.5), ("glucose4", 1), ("minisat22", 1)):
                score.at_most(f"cdcl / {peer}", totals["cdcl"] / totals[peer], target)
    score.finish()


def _our_seconds(formula: Formula, limit: float, **options: Any) -> float:
    seconds, result = timed(lambda: solve(formula, timeout=limit, **options))
    return math.inf if result.timed_out else seconds


if __name__ == "__main__":
    main()
