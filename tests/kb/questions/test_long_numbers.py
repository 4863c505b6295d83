import json
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

import pytest

from cnf.errors import ArgumentError, LimitError, UndecidedError
from kb import AtMost, KnowledgeBase, Symbol, parse
from kb.questions import lowest_terms
from kb.results.count import count_json
from solvers.budget import UNLIMITED, Budget
from solvers.counting import compiled

HUGE = 10**5000


def test_lowest_terms_agree_with_fraction(monkeypatch):
    monkeypatch.setattr(lowest_terms, "SHORT_BITS", 40)
    monkeypatch.setattr(lowest_terms, "STEP_BITS", 32)
    random = Random(0)
    for _ in range(2000):
        common, a, b = (random.getrandbits(random.randrange(300)) + 1 for _ in range(3))
        a = random.choice([a, -a, 0, b, b + 1, b - 1, 2 * b])
        found = lowest_terms.reduced(a * common, b * common, UNLIMITED)
        assert found.as_integer_ratio() == Fraction(a, b).as_integer_ratio()


def test_reducing_can_be_stopped_midway():
    class Counting(Budget):
        checks = 0

        def check(self):
            self.checks += 1
            if self.checks == 5:
                raise self.expired()

    with pytest.raises(UndecidedError):
        lowest_terms.reduced(3**200_000, 5**140_000, Counting())


@pytest.mark.parametrize("query", ["A", "A | ~B", "A & New", "B xor New xor Plain", "Told"])
def test_chances_of_long_weights_agree_with_a_truth_table(query):
    priors = {"A": Fraction(1, HUGE), "B": Fraction(2, 7), "New": Fraction(3, HUGE + 1)}
    priors["Told"] = Fraction(1, 3)
    names = [*priors, "Plain"]

    def weight(text):
        rows = (dict(zip(names, row, strict=True)) for row in product([0, 1], repeat=len(names)))
        return sum(
            prod(chance if row[name] else 1 - chance for name, chance in priors.items())
            for row in rows
            if parse(text).evaluate(row)
        )

    kb = KnowledgeBase("A | B")
    with pytest.warns(match="never mentions"), kb.assuming("Told"):
        found = kb.probability(query, priors)
    assert found == weight(f"(A | B) & Told & ({query})") / weight("(A | B) & Told")
    assert repr(found)


def test_weights_have_a_limit():
    kb = KnowledgeBase([f"x{n} | y" for n in range(201)])
    with pytest.raises(LimitError, match="1,000,000 digits"):
        kb.probability("y", {f"x{n}": Fraction(1, HUGE) for n in range(201)})


def test_free_symbols_share_their_count(tmp_path):
    (tmp_path / "free.cnf").write_text("p cnf 20000 1\n1 2 0\n")
    counts = KnowledgeBase.load(tmp_path / "free.cnf").marginals()
    assert (counts["x1"], counts["x3"]) == (2 << 19998, 3 << 19997)
    assert len(set(map(id, counts.values()))) <= 3
    assert len(str(counts["x3"])) == 6021


@pytest.mark.parametrize(
    ("limit", "error"), [("MOST_MARGINAL_BYTES", LimitError), ("MOST_VALUE_BYTES", UndecidedError)]
)
def test_long_counts_have_a_limit(monkeypatch, limit, error):
    monkeypatch.setattr(compiled, limit, 10)
    with pytest.raises(error, match="past the limit"):
        KnowledgeBase([f"x{n} | y{n}" for n in range(50)]).marginals()


def test_counts_as_json():
    text = "".join(count_json(3, {"A": 2, 'B"': Fraction(1, 2)}))
    assert json.loads(text) == {"count": 3, "exact": "3", "each": {"A": 2, 'B"': 0.5}}


@pytest.mark.parametrize("weight", [HUGE, Fraction(1, HUGE)], ids=["int", "fraction"])
def test_an_optimum_prints(weight):
    found = KnowledgeBase("A").minimize({"A": weight})
    assert found.cost == weight
    assert all("5000>" in repr(each) for each in (found, found.paid))


def test_sentences_with_long_numbers():
    a = Symbol("A")
    assert repr(HUGE * a).endswith("0*parse('A')")
    assert repr(AtMost(HUGE, a)) == "<AtMost with a number too long to print>"
    with pytest.raises(LimitError):
        a[HUGE]


def test_long_settings():
    kb = KnowledgeBase("A")
    assert kb.ask("A", timeout=HUGE, seed=HUGE)
    for settings in [{"timeout": -HUGE}, {"seed": Fraction(1, HUGE)}, {"reduce_interval": HUGE}]:
        with pytest.raises(ArgumentError):
            kb.ask("A", **settings)
