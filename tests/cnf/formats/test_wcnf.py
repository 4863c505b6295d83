"""WCNF with the weights that PySAT writes."""

import io
import json
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from pysat.formula import WCNF

from tests.oracle import random_clauses, satisfies


@pytest.mark.parametrize("style", ["legacy", "mse22"])
def test_decimal_and_negative_weights_agree_with_the_truth_table(entail, file, style):
    random = Random(style)
    for turn in range(60):
        hard = [[5, -5], *random_clauses(random, 5, 4, (2, 3))]
        clauses = random_clauses(random, 5, random.randint(1, 7), (1, 2, 3))
        choices = [[1, 2, 5, -1, -3], [0.1, 2.25, 1e-05, 3], [0.1, -0.7, 2.5, -4]][turn % 3]
        weights = random.choices(choices, k=len(clauses))
        peer, stream = WCNF(), io.StringIO()
        peer.extend(hard)
        peer.extend(clauses, weights)
        peer.to_fp(stream, format=style)
        costs = {
            "".join("01"[each > 0] for each in row): sum(
                Fraction(str(weight))
                for weight, clause in zip(weights, clauses, strict=True)
                if not satisfies(row, [clause])
            )
            for row in product(*((each, -each) for each in range(1, 6)))
            if satisfies(row, hard)
        }
        code, out, err = entail("solve", file(stream.getvalue(), "a.wcnf"))
        *_, cost, _, bits = out.splitlines()
        assert (code, "negative weight" in err) == (30, min(weights) < 0)
        assert Fraction(cost[2:]) == costs[bits[2:]] == min(costs.values())


@pytest.mark.parametrize("weight", ["0.1000000000000000000001", "1e5000", "1e-5000"])
def test_json_has_the_exact_cost(entail, weight):
    out = entail("solve", "-", "--json", stdin=f"{weight} 1 0\nh -1 0\n").out
    found = json.loads(out, parse_float=Decimal, parse_int=Decimal)
    assert (found["cost"], found["bound"], found["model"]) == (
        Decimal(weight),
        Decimal(weight),
        [-1],
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("h 1 0\n" + "9" * 20_000 + " 1 0", "at most 4,000 digits"),
        ("p wcnf 1 1 " + "9" * 20_000 + "\n1 1 0", "at most 4,000 digits"),
        ("p wcnf 1 1 5\np wcnf 1 1 6\n5 1 0", "one header"),
        ("c soft only\n1.5 1 0\n", "ends in .wcnf"),
    ],
    ids=lambda each: each[:20],
)
def test_refusals(entail, text, message):
    code, _, err = entail("solve", "-", stdin=text)
    assert (code, message in err) == (2, True)


def test_a_header_may_stand_twice(entail):
    text = "p wcnf 1 2 5\np wcnf 1 2 5\n5 1 0\n2 -1 0\n"
    assert entail("solve", "-", stdin=text) == (30, "o 2\ns OPTIMUM FOUND\nv 1\n", "")
