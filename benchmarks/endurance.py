"""Time and memory over 100,000 queries and tell/retract cycles, and how soon a search stops."""

from __future__ import annotations

import os
import signal
import warnings
from collections.abc import Callable
from random import Random
from threading import Timer
from time import perf_counter

from benchmarks.harness import Scorecard, argument_parser, resident_mebibytes, timed
from benchmarks.inputs import cave_file
from cnf import EntailWarning, Formula, Symbol
from kb import KnowledgeBase
from solvers import SOLVERS, solve
from solvers.generators import random_ksat

_ROUNDS = 10
_STEPS = 10_000


def main() -> None:
    kb = KnowledgeBase.load(cave_file(argument_parser(__doc__).parse_args().corpus, 30))
    warnings.simplefilter("ignore", EntailWarning)
    random, symbols, score = Random(0), [Symbol(name) for name in kb.symbols], Scorecard()

    def query(step: int) -> None:
        a, b, c = random.sample(symbols, 3)
        kb.ask(a & b | ~c & Symbol(f"new{step}"))

    def cycle(step: int) -> None:
        a, b, c = random.sample(symbols, 3)
        kb.tell(a & b | Symbol(f"new{step}") & c, label="passing")
        kb.ask(c)
        kb.retract("passing")

    _growth(score, "queries", query)
    _growth(score, "tell, ask, retract", cycle)

    # A shell's background job starts with Ctrl-C ignored, and the search would never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for formula in (random_ksat(700, 3500), random_ksat(500_000, 2_100_000)):
        for solver in SOLVERS:
            late = max(_lateness(formula, solver, delay) for delay in (0.05, 0.5, 2))
            score.at_most(f"{solver} on {len(formula):,} clauses, seconds to stop", late, 0.2)
    score.finish()


def _growth(score: Scorecard, name: str, step: Callable[[int], None]) -> None:
    def round_from(start: int) -> tuple[float, float]:
        seconds, _ = timed(lambda: set(map(step, range(start, start + _STEPS))))
        return seconds, resident_mebibytes()

    times, sizes = zip(*map(round_from, range(0, _ROUNDS * _STEPS, _STEPS)), strict=True)
    print(f"{name}: {min(times) / _STEPS * 1e6:.0f} µs each")
    score.at_most(f"{name}, late time / early time", min(times[-3:]) / min(times[:3]), 1.25)
    score.at_most(f"{name}, MiB gained after the first round", sizes[-1] - sizes[0], 2)


def _lateness(formula: Formula, solver: str, delay: float) -> float:
    """How long after a timeout or a Ctrl-C the call returns, whichever is worse."""
    after_timeout = timed(lambda: solve(formula, solver, timeout=delay))[0] - delay
    timer = Timer(delay, os.kill, (os.getpid(), signal.SIGINT))
    started = perf_counter()
    try:
        timer.start()
        solve(formula, solver)
        timer.cancel()
    except KeyboardInterrupt:
        pass
    return max(after_timeout, perf_counter() - started - delay, 0)


if __name__ == "__main__":
    main()
