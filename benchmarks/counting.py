"""Exact model counts of product configurations, a rule base and long chains."""

from __future__ import annotations

from decimal import Decimal
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random

from benchmarks.harness import Scorecard, argument_parser, timed
from cnf import Formula
from cnf.formats.table import load_formula
from solvers.budget import Budget
from solvers.counting import count_models

_LEADING_DIGITS = {
    "automotive01.dimacs": "5.433795389e+217",
    "ecos.dimacs": "4.974682257e+125",
    "financial.dimacs": "9.745121255e+13",
    "rules-1.kb": "4.839491253e+37",
}


def main() -> None:
    corpus, score = argument_parser(__doc__).parse_args().corpus, Scorecard()
    wrong = 0
    for name, (formula, expected) in _cases(corpus).items():
        seconds, count = timed(partial(count_models, formula, Budget(60)))
        score.at_most(f"seconds for {name}, {_rounded(count)} models", seconds, 5)
        wrong += expected not in (None, _rounded(count))
    score.at_most("wrong counts", wrong, 0)
    score.finish()


def _cases(corpus: Path | None) -> dict[str, tuple[Formula, str | None]]:
    cases: dict[str, tuple[Formula, str | None]] = {}
    if corpus is None:
        cases["2,500 generated features"] = _feature_model(2500), None
    else:
        for name, expected in _LEADING_DIGITS.items():
            cases[name] = load_formula(corpus / "knowledge" / name), expected
    implications = Formula([-link, link + 1] for link in range(1, 50_001))
    cases["50,000 implications"] = implications, _rounded(50_002)
    cases["3,000 xor"] = _odd_parity(3000), _rounded(2**3000)
    return cases


def _rounded(count: int) -> str:
    return f"{Decimal(count):.9e}"


def _odd_parity(gates: int) -> Formula:
    chain = [
        [one * link, other * (link + 1), -one * other * (link + 2)]
        for link in range(1, 2 * gates, 2)
        for one in (1, -1)
        for other in (1, -1)
    ]
    return Formula([*chain, [2 * gates + 1]])


def _feature_model(size: int) -> Formula:
    """A tree of optional features and alternatives, with a few exclusions across it."""
    random, clauses, last = Random(0), [[1]], 1
    while last < size:
        parent, children = random.randint(1, last), range(last + 1, last + random.randint(3, 8))
        clauses += [[-child, parent] for child in children]
        if random.random() < 0.5:
            clauses.append([-parent, *children])
            clauses += [[-one, -other] for one, other in combinations(children, 2)]
        last = children[-1]
    clauses += [[-each for each in random.sample(range(2, last), 2)] for _ in range(size // 40)]
    return Formula(clauses)


if __name__ == "__main__":
    main()
