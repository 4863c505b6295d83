"""How the default explanation reads."""

import json
import re
from random import Random

import pytest

from kb import KnowledgeBase, Not
from kb.explain.three_valued import evaluated, forced_by_evaluation
from solvers.generators import random_ksat
from tests.oracle import (
    EXAMPLES,
    as_text,
    assignments,
    holds,
    names_in,
    pigeonhole,
    random_sentence,
)


def steps_of(explanation):
    return [line[4:] for line in str(explanation).split("  steps:\n")[1].splitlines()]


def test_the_puzzle_is_reasoned_out():
    assert steps_of(KnowledgeBase.load(EXAMPLES / "knights.kb").why("~A")) == [
        "suppose A:",
        "  1. ~A & ~B & ~C   (from P1, given A: biconditional elimination)",
        "  2. ~A   (from 1: simplification)",
        "  3. contradiction   (from 2, given A)",
        "4. so ~A   (from 3: proof by contradiction)",
    ]


def test_a_conjunction_of_rules_is_no_leap():
    assert steps_of(KnowledgeBase("A & (A => B) & (B => C)").why("C")) == [
        "1. A   (from P1: simplification)",
        "2. A => B   (from P1: simplification)",
        "3. B   (from 1, 2: modus ponens)",
        "4. B => C   (from P1: simplification)",
        "5. C   (from 3, 4: modus ponens)",
    ]


def test_a_line_cites_only_lines_whose_suppositions_still_stand():
    random, deepest = Random(1), 0
    bases = [as_text(pigeonhole(3)), *(as_text(random_ksat(8, 50, seed=n)) for n in range(20))]
    bases += [
        [random_sentence(random, ["x1", "x2", "x3", "x4"], 3) for _ in range(3)] for _ in range(150)
    ]
    for told in bases:
        kb = KnowledgeBase(told)
        explanation = kb.why(random_sentence(random, kb.symbols, 1) if kb.symbols else "true")
        boxes, homes, closed = [], {}, set()
        for place, line in enumerate(steps_of(explanation) if explanation else []):
            depth, is_part_of_sum = divmod(len(line) - len(line.lstrip()), 2)
            if is_part_of_sum:
                continue
            assert depth <= len(boxes)
            closed |= set(boxes[depth:])
            follows_box = depth < len(boxes)
            boxes = boxes[:depth] + [place] * line.endswith(":")
            if numbers := re.match(r" *(\d+)(?:-(\d+))?\. ", line):
                assert int(numbers[1]) == len(homes) + 1
                assert line[numbers.end() :].startswith("so ") == follows_box
                open_boxes = {*boxes, *(closed if follows_box else ())}
                for step in explanation.steps[len(homes) : int(numbers[2] or numbers[1])]:
                    homes[step.number] = set(boxes)
                    assert all(homes[each.number] <= open_boxes for each in step.steps)
            deepest = max(deepest, depth)
        assert (boxes, len(homes)) == ([], len(explanation.steps))
    assert deepest >= 2


def test_what_is_evident_is_true():
    random = Random(2)
    for _ in range(500):
        sentence = random_sentence(random, "ABCD", 3)
        given = {name: random.random() < 0.5 for name in "ABCD" if random.random() < 0.5}
        rows = [row | given for row in assignments(names_in(sentence))]
        values = evaluated(sentence, given)
        assert all(values[id(sentence)] in (None, holds(sentence, row)) for row in rows)
        for name, value in forced_by_evaluation(sentence, values):
            assert all(row[name] == value or holds(Not(sentence), row) for row in rows)


def test_like_steps_are_folded():
    chain = KnowledgeBase(["x0", *(f"x{n} => x{n + 1}" for n in range(70))])
    assert len(steps_of(chain.why("x60"))) == 60
    assert steps_of(chain.why("x70")) == [
        "1. x1   (from P1, P2: modus ponens)",
        "2-70. x2, then 67 more, then x70   (each from the step before and one of P3-P71: "
        "modus ponens; --all shows them)",
    ]
    names = [f"x{n}" for n in range(70)]
    fan = KnowledgeBase([f"atmost(1, A, {', '.join(names)})", "A", " | ".join([*names, "E"])])
    assert steps_of(fan.why("E"))[0].startswith("1. ~x0, 2. ~x1, 3. ~x10, ")


def test_the_part_of_a_long_premise_is_shown():
    kb = KnowledgeBase("A; atmost(1, A, B, C, D, E, F, G)")
    assert steps_of(kb.why("~E")) == ["1. ~E   (from P1, P2; P2 has A => ~E)"]


def test_a_dimacs_clause_is_shown_as_it_is_used(file):
    kb = KnowledgeBase.load(file("p cnf 3 3\n1 0\n-3 0\n-1 -2 3 0\n"))
    explanation = kb.why("~x2")
    assert "P3. x1 & ~x3 => ~x2   (" in str(explanation)
    assert str(explanation.premises[2]) == "~x1 | ~x2 | x3"


def test_the_short_reason_is_found_whatever_was_asked_before():
    long_way = [f"x{n} => x{n + 1}" for n in range(30)]
    kb = KnowledgeBase(["x0", *long_way, "x3 => x28"])
    fresh = str(kb.why("x30"))
    for number in range(31):
        kb.why(f"x{number} & (x1 xor ~x2 xor x3 xor x4 xor x5 xor x6 xor x7)")
    assert (str(kb.why("x30")), len(kb.why("x30").premises)) == (fresh, 7)


def test_why_not():
    kb = KnowledgeBase.load(EXAMPLES / "bicycle.kb")
    with kb.assuming("Road"):
        explanation, left_open = kb.why("Belt"), kb.why("Lights")
    assert (explanation.entailed, explanation.steps, left_open.opposite) == (False, [], None)
    assert "the opposite follows: ~Belt" in str(explanation)
    assert "abduce" not in str(explanation)
    assert steps_of(explanation)[-1] == "3. ~Belt   (from P2, 2: modus tollens)"
    assert json.loads(explanation.to_json())["opposite"]["query"] == "~Belt"


def test_a_graph_wraps_its_labels_and_boxes_its_suppositions():
    names = [f"a_rather_long_name_{n}" for n in range(8)]
    dot = KnowledgeBase([f"X => {' & '.join(names)}", f"{names[3]} => Y"]).why("X => Y").to_dot()
    labels = re.findall(r'label="(.*?)"', dot.replace("&amp;", "&"))
    assert max(len(line) for label in labels for line in label.split("\\n")) <= 44
    assert (dot.count("subgraph"), dot.count("{"), dot.count("}")) == (1, 2, 2)


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
def test_the_condition_of_a_query_is_supposed():
    assert steps_of(KnowledgeBase("P => Q").why("(Q => R) => P => R")) == [
        "suppose Q => R:",
        "  1. P => R   (from P1, given Q => R: hypothetical syllogism)",
        "2. so (Q => R) => P => R   (from 1: conditional proof)",
    ]


def test_a_very_long_premise_is_shown_by_its_part():
    kb = KnowledgeBase(["A", "A => " + " & ".join(f"x{n}" for n in range(200))])
    assert "P2. A => x150, in a longer sentence\n" in str(kb.why("x150"))
