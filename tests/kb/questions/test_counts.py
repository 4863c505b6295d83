"""Counts, marginals, chances and samples."""

import json
import pickle
from collections import Counter
from fractions import Fraction
from math import prod
from random import Random

import pytest

from kb import EntailError, EntailWarning, InconsistentError, KnowledgeBase, Symbol, parse
from kb.questions import counting
from tests.oracle import EXAMPLES, holds, models, names_in, random_clause_sentence, random_sentence

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


@pytest.mark.slow
def test_everything_agrees_with_the_truth_table():
    random = Random(1)
    for turn in range(60):
        told = [random_sentence(random, "ABCDE", 3) for _ in range(turn % 3)]
        told += [random_clause_sentence(random, "ABCDEF", 2) for _ in range(turn % 4)]
        told += map(parse, random.sample(["A <=> ~G", "U | ~U", "F", "E <=> D"], 2))
        kb = KnowledgeBase(told)
        for _ in range(4):
            assumed = [
                random_sentence(random, "ABGUZ", random.choice([0, 0, 0, 2]))
                for _ in range(random.randint(0, 2))
            ]
            over, query = (
                random.sample("ABCGUY", random.randint(0, 4)),
                random_sentence(random, "ACGUZY", random.randint(0, 2)),
            )
            priors = {
                name: Fraction(random.randint(0, 5), 5) for name in random.sample("ADFGUYZ", 3)
            }
            with kb.assuming(assumed):
                check(kb, told + assumed, over, query, priors)


def check(kb, told, over, query, priors):
    rows = models(told)
    parts = {tuple(row[name] for name in over) for row in models(told, {*names_in(*told), *over})}
    assert (kb.count(), kb.count(over)) == (len(rows), len(parts))
    weighted = [
        (
            row,
            prod(priors[name] if row[name] else 1 - priors[name] for name in row if name in priors),
        )
        for row in models(told, names_in(query, *told))
    ]
    if total := sum(weight for _, weight in weighted):
        assert kb.probability(query, priors) == Fraction(
            sum(weight for row, weight in weighted if holds(query, row)), total
        )
    else:
        with pytest.raises(InconsistentError):
            kb.probability(query, priors)
    if rows:
        assert kb.marginals() == {name: sum(row[name] for row in rows) for name in rows[0]}
        assert kb.marginals(over) == {
            name: sum(part[at] for part in parts) for at, name in enumerate(over)
        }
        assert all(model in rows for model in kb.sample(5))
        assert all(
            tuple(model[name] for name in over) in parts for model in kb.sample(5, over=over)
        )


def chi_squared(drawn, rows):
    counts, expected = (
        Counter(tuple(sorted(each.items())) for each in drawn),
        len(drawn) / len(rows),
    )
    return sum((counts[tuple(sorted(row.items()))] - expected) ** 2 / expected for row in rows)


def test_samples_are_uniform_where_a_coin_for_each_symbol_is_not():
    told = list(map(parse, ["A => exactly(2, B, C, D, E)", "B | C | E", "G <=> ~B", "U | ~U", "Z"]))
    kb, rows, random = KnowledgeBase(told[:-1]), models(told), Random(0)

    def by_coins():
        left = rows
        for name in sorted(rows[0]):
            value = random.choice(sorted({row[name] for row in left}))
            left = [row for row in left if row[name] == value]
        return left[0]

    with kb.assuming("Z"):
        drawn = kb.sample(8000, seed=1)
        assert (
            drawn[:50] == kb.sample(8000, seed=1)[:50],
            drawn[:50] == kb.sample(50, seed=2),
        ) == (True, False)
    # With 39 degrees of freedom, one fair run in a thousand passes 72.1.
    assert len(rows) == 40
    assert chi_squared(drawn, rows) < 72.1 < chi_squared([by_coins() for _ in drawn], rows)


def test_the_circuit_is_kept_until_the_sentences_change(monkeypatch):
    made, compile_formula = [], counting.compile_formula
    monkeypatch.setattr(
        counting, "compile_formula", lambda *given: made.append(0) or compile_formula(*given)
    )
    kb = KnowledgeBase("A => B; B => C")
    with kb.assuming("~C", "New"):
        assert (kb.count(), kb.marginals()[Symbol("New")]) == (1, 1)
    assert (kb.count(), kb.probability("A | ~B", {"A": 0.1}), len(kb.sample(3)), made) == (
        4,
        Fraction(19, 28),
        3,
        [0],
    )
    kb.tell("A")
    assert (kb.count(), made) == (1, [0, 0])


@pytest.mark.parametrize("weight", [float("nan"), 1.5, -0.1, "half", True, None])
def test_a_bad_chance(weight):
    with pytest.raises(EntailError, match="the chance of A"):
        KnowledgeBase("A | B").probability("A", {"A": weight})


def test_no_model_is_no_number(entail, file):
    kb = KnowledgeBase("A; ~A")
    for question in (kb.marginals, lambda: kb.sample(1), lambda: kb.probability("A")):
        with pytest.raises(InconsistentError):
            question()
    for arguments in (["count", "--each"], ["sample"], ["probability", "A"]):
        assert entail(arguments[0], file("A; ~A"), *arguments[1:])[:2] == (1, "")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("c p show 1 2 0", "3"),
        ("c ind 1 0\nc ind 2 0", "3"),
        ("c p show 0", "1"),
        ("c independent of 3 things", "9"),
        ("c p weight 1 0.25 0", "3.75"),
        ("c p weight 1 2e0 0\nc p weight -1 1/3 0", "13"),
        ("c p weight 1 1/9 0\nc p show 1 2 0", "10/9"),
        ("c p weight 3 0.5 0\nc p show 1 2 0", "3"),
        ("c p weight 1 -1 0\nc p weight -1 2 0", "0"),
    ],
)
def test_the_competitions_lines(entail, file, lines, expected):
    assert entail("count", file(f"p cnf 4 2\n{lines}\n1 2 0\n3 4 0\n")) == (0, f"{expected}\n", "")


@pytest.mark.parametrize(
    "line", ["c p show 5 0", "c p weight 1 x 0", "c p weight 1 3 0", "c p weight 1 1 2 0"]
)
def test_a_bad_line_stops_only_the_count(entail, file, line):
    path = file(f"p cnf 2 1\n{line}\n1 2 0\n")
    code, _, err = entail("count", path)
    assert (code, ":2:1: " in err, entail("ask", path, "x1 | x2").code) == (2, True, 0)


def test_the_library_says_that_it_leaves_those_lines_aside(file):
    kb = pickle.loads(pickle.dumps(KnowledgeBase.load(file("p cnf 2 1\nc p show 1 0\n1 2 0\n"))))
    with pytest.warns(EntailWarning, match="entail count honours them, as does count_report"):
        assert kb.count() == 3


def test_the_commands(entail, file):
    path = file("A | B; B => C")
    assert entail("count", path, "--each").out == "A\t3\nB\t2\nC\t3\n"
    assert json.loads(entail("count", path, "--over", "A,B", "--each", "--json").out) == {
        "count": 3,
        "exact": "3",
        "each": {"A": 2, "B": 2},
    }
    assert (
        json.loads(entail("probability", path, "B", "--weight", "*=1/3", "--json").out)["exact"]
        == "1/3"
    )
    drawn = entail("sample", EXAMPLES / "car.uvl", "-n", 4, "--json", "--seed", 3).out
    assert list(map(json.loads, drawn.splitlines())) == KnowledgeBase.load(
        EXAMPLES / "car.uvl"
    ).sample(4, 3)
    assert entail(stdin="A | B\nassume ~A\nsample 1\nprobability B?\ncount").out.endswith(
        "~A & B\n1\n1 model\n"
    )


def test_those_lines_outlive_a_conversion(entail, file, tmp_path):
    path = file("p cnf 3 1\n1 2 3 0\nc p show 1 2 0\nc p weight -2 1/3 0\n")
    KnowledgeBase.load(path).save(tmp_path / "a.cnf")
    copies = [entail("dimacs", path).out, (tmp_path / "a.cnf").read_text()]
    assert [entail("count", "-", stdin=each).out for each in copies] == ["2\n", "2\n"]
    assert (
        entail("probability", file("p cnf 1 0\nc p weight 1 0 0\nc p weight -1 0 0"), "x1").code
        == 2
    )
