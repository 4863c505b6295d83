"""Rosters with a slot too few, and `ask` beside `solve` on the same hard clauses."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from random import Random
from statistics import geometric_mean, median

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import labelled_formulas, scratch_folder
from benchmarks.peers import pysat_seconds
from cnf import read_dimacs, write_dimacs
from kb import KnowledgeBase
from solvers import solve
from solvers.generators import pigeonhole, random_ksat

_ROUNDS = 3
_LIMIT = 3  # seconds, past which a formula is left out


def main() -> None:
    corpus, score = argument_parser(__doc__).parse_args().corpus, Scorecard()
    slowest = max(_roster(people, seed) for people in range(9, 14) for seed in range(8))
    score.at_most("the slowest roster of up to 13 people, seconds", slowest, 2)
    holes = pigeonhole(10)
    ours = median(timed(lambda: solve(holes))[0] for _ in range(_ROUNDS))
    kissat = median(pysat_seconds("kissat404", holes, 60) for _ in range(_ROUNDS))
    score.at_most(f"11 pigeons, {ours:.3f} s / Kissat's {kissat:.2f} s", ours / kissat, 2)
    paths = labelled_formulas(corpus, "industrial") if corpus else [_generated()]
    ratios = [ratio for path in paths if (ratio := _ask_over_solve(path))]
    score.at_most("ask / solve, geometric mean", geometric_mean(ratios), 1.3)
    score.finish()


def _roster(people: int, seed: int) -> float:
    random = Random(seed)
    rows = [[f"At[{person},{slot}]" for slot in range(people - 1)] for person in range(people)]
    counts = [(("atleast", "exactly")[seed % 2], row) for row in rows]
    counts += (("atmost", list(column)) for column in zip(*rows, strict=True))
    rules = [f"{kind}(1, {', '.join(random.sample(each, len(each)))})" for kind, each in counts]
    random.shuffle(rules)
    seconds, answer = timed(lambda: KnowledgeBase(rules).ask("false", timeout=20))
    if answer.entailed is False:
        raise SystemExit("a roster with a slot too few has a model")
    return seconds


def _ask_over_solve(path: Path) -> float | None:
    """Over several seeds, since the luck of one search can outweigh all else."""
    formula, solving, asking = read_dimacs(path), 0.0, 0.0
    for seed in range(_ROUNDS):
        seconds, result = timed(partial(solve, formula, timeout=_LIMIT, seed=seed))
        if result.timed_out:
            return None
        solving += seconds
        asking += timed(partial(KnowledgeBase.load(path).ask, "false", seed=seed))[0]
    print(f"{path.stem}: ask {asking / _ROUNDS:.2f} s, solve {solving / _ROUNDS:.2f} s", flush=True)
    return asking / solving


def _generated() -> Path:
    path = scratch_folder() / "random.cnf"
    write_dimacs(random_ksat(230, 1000), path)
    return path


if __name__ == "__main__":
    main()
