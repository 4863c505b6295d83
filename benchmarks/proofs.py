"""Checking a proof beside finding it."""

from __future__ import annotations

import argparse
import io
from functools import partial

from benchmarks.harness import Scorecard, fastest
from cnf import Formula
from solvers import solve
from solvers.checker import verify
from solvers.generators import pigeonhole, random_ksat

_TARGETS = {"pigeonhole 8": 5}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="the best time of so many counts")
    repeats, score = parser.parse_args().repeats, Scorecard()
    formulas = {
        "pigeonhole 7": pigeonhole(7),
        "pigeonhole 8": pigeonhole(8),
        "3-SAT, 230 variables": random_ksat(230, 1050),
        "4-SAT, 75 variables": random_ksat(75, 800, k=4),
    }
    for title, formula in formulas.items():
        proof = _refutation(formula)
        verdict = verify(formula, proof)
        assert verdict.verified, verdict.reason
        solving, checking = fastest(
            partial(_refutation, formula), partial(verify, formula, proof), repeats=repeats
        )
        print(
            f"{title}: {solving:.2f} s to solve, {checking:.2f} s to check "
            f"{len(proof) / 1e6:.1f} MB, ratio {checking / solving:.1f}"
        )
        if title in _TARGETS:
            score.at_most(f"checking / solving, {title}", checking / solving, _TARGETS[title])
    score.finish()


def _refutation(formula: Formula) -> bytes:
    proof = io.BytesIO()
    solve(formula, proof=proof)
    return proof.getvalue()


if __name__ == "__main__":
    main()
