import json
import pickle
from collections import Counter
from fractions import Fraction
from random import Random
from xml.etree import ElementTree

import pytest

from benchmarks.sums import roster
from cnf.sentence import FALSE, AtLeast, AtMost, Exactly, Not, Symbol
from kb import KnowledgeBase, parse
from kb.explain import steps
from kb.questions import mus
from kb.results.explanation import sums
from tests.kb.explain.test_why import check
from tests.oracle import (
    as_text,
    assignments,
    entails,
    holds,
    names_in,
    pigeonhole,
    random_clause_sentence,
    random_sentence,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

NAMES = "ABCDEFG"
BIKE = """
budget: atmost(1200, 900*Motor, 39.90*Rack, 250*Lamp, 300*Seat, 280*Stool)
Tour => Motor & Rack
seat: Seat | Stool
"""


def random_sum(random):
    operands = [
        random_sentence(random, NAMES, 1) if random.random() < 0.15 else Symbol(name)
        for name in random.choices(NAMES, k=random.randint(2, 7))
    ]
    unit = random.choice([0, 0, 1, Fraction(1, 4), 2**70 + 1])
    weights = [random.randint(1, 9) * unit or 1 for _ in operands]
    bound = random.randint(0, int(sum(weights)))
    kind = random.choice([AtMost, AtMost, AtLeast, AtLeast, Exactly])
    node = kind(bound, [weight * each for weight, each in zip(weights, operands, strict=True)])
    other = random_sentence(random, NAMES, 1)
    return random.choice([node, node, node, node, Not(node), other >> node, node & other])


def check_arithmetic(step):
    """Each inequality holds wherever the step's grounds do, and their sum is absurd."""
    context = step._setting
    supposed = [each for level in context.scope for each in level]
    surplus, excess = Counter(), 0
    for addend in step.addends:
        assert addend.multiplier > 0
        assert all(entry in step.premises for entry in addend.premises)
        grounds = [entry.sentence for entry in addend.premises]
        grounds += [entry.sentence for entry in step.premises if len(entry.sentence.symbols) == 1]
        grounds += [each.sentence for each in step.steps] + supposed
        grounds += [] if context.claim == FALSE else [Not(context.claim)]
        sign = 1 if addend.at_least else -1
        for row in assignments(sorted(names_in(*grounds, *(term for _, term in addend.terms)))):
            if all(holds(each, row) for each in grounds):
                total = sum(weight for weight, term in addend.terms if holds(term, row))
                assert sign * total >= sign * addend.bound
        excess += sign * addend.multiplier * addend.bound
        for weight, term in addend.terms:
            surplus[term] += sign * addend.multiplier * weight
    assert excess > 0
    assert all(each <= 0 for each in surplus.values())


@pytest.mark.parametrize("fewest", [0, 99], ids=["rotating", "solving"])
def test_premises_are_minimal_and_each_sum_adds_up(fewest, monkeypatch):
    monkeypatch.setattr(mus, "FEWEST_ROTATED", fewest)
    monkeypatch.setattr(steps, "_MOST_WEIGHTS_UNSAID", 0)
    random, origins = Random(fewest), set()
    for turn in range(70):
        told = [random_sum(random) for _ in range(1 + turn % 4)]
        told += [random_clause_sentence(random, NAMES, 1 + at % 3) for at in range(turn % 5)]
        kb = KnowledgeBase(told)
        for query in (random_sum(random), random_sentence(random, NAMES, 1), FALSE):
            explanation = kb.why(query)
            assert bool(explanation) == entails(told, query)
            if explanation:
                check(explanation, query)
                for step in explanation.steps:
                    assert (step.rule == "sum") == bool(step.addends)
                    if step.addends:
                        check_arithmetic(step)
                        origins |= {each.origin for each in step.addends}
                assert all([str(explanation), explanation.to_json(), explanation.to_dot()])
    assert origins == {"rule", "denial", "true", "false", "unlimited"}


def test_a_short_roster_takes_a_few_lines():
    explanation = KnowledgeBase(roster(8, 7, 3, 2, short=True)).why("false")
    assert str(explanation).splitlines()[2:] == [
        "  premises:",
        "    P1-P21. 21 rules, such as cover[0,0]: atleast(2, "
        + ", ".join(f"On[{person},0,0]" for person in range(8))
        + ")",
        "    P22-P29. 8 rules, such as cap[0]: atmost(6, On[0,0,0], On[0,0,1], 18 more, On[0,6,2])",
        "  steps:",
        "    1. false   (by adding up P1-P29)",
        "         counting how many are true of On[0,0,0], On[1,0,0], On[2,0,0] and 165 more",
        "         P1-P21 (cover) together need at least 42 = 21 x 2",
        "         P22-P29 (cap) together allow at most 41 = 6 + 7 x 5",
        "         so the total must be at least 42, but can be at most 41",
    ]
    data = json.loads(explanation.to_json())
    assert (len(explanation.premises), len(data["premises"]), explanation.minimal) == (29, 29, True)
    assert [data["steps"][0]["sum"][key] for key in ("at_least", "at_most")] == ["42", "41"]
    assert str(pickle.loads(pickle.dumps(explanation))) == str(explanation)


def test_a_budget_shows_what_the_choices_cost():
    assert str(KnowledgeBase(BIKE).why("~Tour")).splitlines()[6:] == [
        "    suppose Tour:",
        "      1. Motor   (from P2, given Tour)",
        "      2. Rack   (from P2, given Tour)",
        "      3. contradiction   (by adding up P1, P3, 1, 2)",
        "           counting Motor, Rack, Lamp, Seat, Stool, by weight",
        "           P3 (seat), at 280 each, costs at least 280",
        "           Motor, Rack are true, and cost 939.9 = 900 + 39.9",
        "           P1 (budget) allows at most 1200",
        "           so the cost is at least 1219.9, but at most 1200 is allowed",
        "    4. so ~Tour   (from 3: proof by contradiction)",
    ]


def test_the_cost_of_a_count_is_that_of_its_cheapest_options():
    kb = KnowledgeBase("atmost(800, 400*A, 450*B, 500*C, 420*D); atleast(2, A, B, C, D)")
    assert "the cost is at least 820, but at most 800 is allowed" in str(kb.why("false"))


def test_pairwise_exclusions_count_as_groups():
    explanation = KnowledgeBase(as_text(pigeonhole(4))).why("false")
    assert "P6-P45 together allow at most 4" in str(explanation)


def test_each_case_may_end_in_a_sum():
    short = [
        f"{'~' * side}Summer => {line.split(': ')[1]}".replace("On", f"On{side}")
        for side in (0, 1)
        for line in roster(4, 4, 1, 2, short=True).splitlines()
    ]
    explanation = KnowledgeBase(short).why("false")
    assert [step.rule for step in explanation.steps].count("sum") == 2


def test_a_short_explanation_has_no_sum():
    kb = KnowledgeBase("atmost(1, A, B, C); atmost(1000, 900*A, 250*D); A")
    assert {step.rule for step in kb.why("~B & ~D").steps} == {"forward"}


def test_formats_show_the_sum_and_keep_names_as_text():
    explanation = KnowledgeBase(BIKE.replace("Rack", '"<b>&"')).why("~Tour")
    text = "".join(ElementTree.fromstring(explanation._repr_html_()).itertext())
    assert 'Motor, "<b>&" are true, and cost 939.9' in text
    assert r"Motor, \"<b>&amp;\" are true, and cost 939.9" in explanation.to_dot()


def test_check_gives_the_counting_argument_and_marks_new_rules():
    enough, short = (KnowledgeBase(roster(8, 7, 3, 2, short=each)) for each in (False, True))
    report = short.check(enough)
    text = str(report)
    assert "together need at least 42" in text
    assert (text.count("cover["), text.count("[new]")) == (1, 2)
    assert "\n".join(report.lines(None)).count("cover[") == 21
    assert json.loads(report.to_json())["counting_arguments"][0]["steps"][0]["rule"] == "sum"
    assert KnowledgeBase([parse("P"), parse("~P")]).check().counting_arguments == (None,)


def test_a_limit_on_days_bounds_the_shifts():
    people, days = "ABCD", range(3)
    told = [f"atleast(1, {', '.join(f'{p}{d}{s}' for p in people)})" for d in days for s in "el"]
    told += [f"atmost(1, {p}{d}e, {p}{d}l)" for p in people for d in days]
    told += [
        f"atmost({1 + (p == 'A')}, {', '.join(f'{p}{d}e | {p}{d}l' for d in days)})" for p in people
    ]
    assert "must be at least 6, but can be at most 5" in str(KnowledgeBase(told).why("false"))


def short_staffed(cap, people=20, days=14, need=4):
    def shifts(person, day):
        return [f"w[{person},{day},{shift}]" for shift in range(3)]

    told = [
        f"exactly({need}, {', '.join(shifts(person, day)[shift] for person in range(people))})"
        for day in range(days)
        for shift in range(3)
    ]
    for person in range(people):
        rows = [shifts(person, day) for day in range(days)]
        told += [f"atmost(1, {', '.join(row)})" for row in rows]
        told.append(cap(rows))
    return KnowledgeBase(told)


def hours_cap(rows):
    return f"atmost(69, {', '.join(f'7.5*{a}, 7.5*{b}, 10*{c}' for a, b, c in rows)})"


def days_cap(rows):
    return f"atmost(8, {', '.join(map(' | '.join, rows))})"


@pytest.mark.parametrize(("cap", "totals"), [(hours_cap, (1400, 1380)), (days_cap, (168, 160))])
def test_a_tight_roster_gets_its_argument_without_a_timeout(cap, totals):
    step = short_staffed(cap).why("false").steps[-1]
    assert sums.totals(step.addends) == totals


def test_an_argument_whose_premises_are_not_shown_minimal_says_so(monkeypatch):
    monkeypatch.setattr(mus, "MOST_CONFLICTS", -1)
    kb = KnowledgeBase(
        "atleast(5, A, B, C, D, E, F, G, H, I, J); atmost(2, A, B, C, D, E); X; "
        "atmost(2, F, G, H, I, J)"
    )
    report = kb.check(conflicts=5)
    for explanation in kb.why("false"), report.counting_arguments[0]:
        assert not explanation.minimal
        assert entails([entry.sentence for entry in explanation.premises], FALSE)
        check_arithmetic(explanation.steps[-1])
        assert "some of these premises may not be needed" in str(explanation)
    assert "some of these premises may not be needed" in str(report)
    assert (report.all_conflicts, report.cut_short, len(report.repair)) == (False, None, 1)
    assert report.conflicts == [kb.conflict()]
