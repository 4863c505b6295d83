"""Counts, marginals, probabilities and samples of rules with sums, against truth tables."""

from fractions import Fraction
from math import comb, prod
from random import Random

import pytest

from benchmarks.sums import roster
from kb import InconsistentError, KnowledgeBase
from solvers.counting import compilation, sums
from tests.kb.questions.test_questions_with_sums import NAMES, ROWS, random_literal, random_rule
from tests.oracle import holds

pytestmark = pytest.mark.filterwarnings("ignore")


def check_counts(kb, rules, random):
    rows = [row for row in ROWS if all(holds(rule, row) for rule in rules)]
    over = random.sample(NAMES, random.randint(1, 5))
    assert kb.count() == len(rows)
    assert kb.count(over=over) == len({tuple(map(row.get, over)) for row in rows})
    prior = {name: Fraction(random.randint(1, 9), 10) for name in NAMES}
    query = random.choice([random_literal, random_rule])(random)
    if not rows:
        with pytest.raises(InconsistentError):
            kb.probability(query, prior)
        return
    assert kb.marginals() == {name: sum(row[name] for row in rows) for name in NAMES}
    projected = [dict(each) for each in {tuple((n, row[n]) for n in over) for row in rows}]
    assert kb.marginals(over=over) == {name: sum(row[name] for row in projected) for name in over}
    assert all(dict(model) in rows for model in kb.sample(10))
    assert all(dict(model) in projected for model in kb.sample(10, over=over))
    masses = [prod(prior[n] if row[n] else 1 - prior[n] for n in NAMES) for row in rows]
    part = sum(mass for mass, row in zip(masses, rows, strict=True) if holds(query, row))
    assert kb.probability(query, prior) == part / sum(masses)


@pytest.mark.parametrize("is_carried", [False, True])
def test_counting_while_rules_come_and_go(monkeypatch, is_carried):
    if is_carried:
        monkeypatch.setattr(sums, "MOST_SUBSETS", 0)
        for name in ("SMALL_SUM", "LARGE_SUM", "FEW_SHOWN"):
            monkeypatch.setattr(compilation, name, 0)
    random = Random(1)
    for _ in range(5):
        kb, rules = KnowledgeBase("\n".join(f"{name} | ~{name}" for name in NAMES)), []
        for _ in range(4):
            if rules and random.random() < 0.3:
                kb.retract(rules.pop(random.randrange(len(rules))))
            else:
                rules.append(random_rule(random))
                kb.tell(rules[-1])
            check_counts(kb, rules, random)
            assumed = random.choice([random_literal, random_rule])(random)
            with kb.assuming(assumed):
                check_counts(kb, [*rules, assumed], random)


def test_a_wide_group_of_a_feature_model(tmp_path):
    names = [f"F{number}" for number in range(100)]
    path = tmp_path / "wide.uvl"
    path.write_text("features\n\tRoot\n\t\t[0..50]\n" + "".join(f"\t\t\t{n}\n" for n in names))
    kb = KnowledgeBase.load(path)
    assert kb.count() == sum(comb(100, k) for k in range(51))
    assert kb.marginals()["F7"] == sum(comb(99, k) for k in range(50))
    assert kb.count(over=names[:70]) == sum(comb(70, k) for k in range(51))


def test_a_roster_that_is_one_shift_short_has_no_model():
    assert KnowledgeBase(roster(8, 7, 3, 2, short=True)).count() == 0
