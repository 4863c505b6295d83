"""The rules and scopes of the checker, against the book and against truth tables."""

import random
import re
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from kb import FALSE, And, Iff, Implies, Or, check_proof, parse, symbols
from kb.proofs.arguments import read_argument
from kb.proofs.checker import first_fault
from kb.proofs.rules import RULES, bindings, justifies
from kb.results.proofs.line import ProofLine


def proof(text):
    """Lines are parted by `;`, and each leading `>` is one level."""
    lines = [each.strip() for each in text.split(";")]
    return "\n".join(
        "  " * (len(each) - len(each.lstrip(">"))) + each.lstrip(">") for each in lines
    )


RIGHT = [
    "P :PR; Q :PR; Q & P :&I 1, 2; P & P :&I 1, 1; Q :&E 3; P :&E 3; P :R 1",
    "P :PR; P v Q :vI 1; Q v P :vI 1",
    "P v Q :PR; >P :AS; >Q v P :vI 2; >Q :AS; >Q v P :vI 4; Q v P :vE 4-5, 2-3, 1",
    "P v P :PR; >P :AS; P :vE 1, 2-2, 2-2",
    "P <-> Q :PR; >P :AS; >Q :<->E 1, 2; --; >Q :AS; >P :<->E 5, 1; Q <-> P :<->I 2-3, 5-6",
    "P v Q :PR; ~P :PR; ~Q :PR; Q :DS 1, 2; P :DS 3, 1; _|_ :~E 2, 5; R :X 6; !? :~E 4, 3",
    "~(P v Q) :PR; ~P & ~Q :DeM 1; ~(P v Q) :DeM 2",
    "~(P & Q) :PR; ~P v ~Q :DeM 1; ~(P & Q) :DeM 2",
    "P -> Q :PR; ~Q :PR; ~P :MT 2, 1",
    "P :PR; >~P :AS; >⊥ :~E 1, 2; ~~P :~I 2-3; P :IP 2-3; P :DNE 4",
    ">P :AS; >P v ~P :vI 1; >~P :AS; >P v ~P :vI 3; P v ~P :LEM 3-4, 1-2",
    "P & Q & R :PR; P & Q :&E 1; R :&E 1; (P & Q) & R :&I 2, 3",
    ">P :AS; >>Q :AS; >>P :R 1; >Q -> P :->I 2-3; P -> Q -> P :->I 1-4",
    ">P :AS; >Q :AS; P -> P :->I 1-1; >R :AS; >Q -> Q :->I 2-2; R -> (Q -> Q) :->I 4-5",
]
WRONG = [
    ("P & Q & R :PR; P :&E 1", 2, "gives P & Q"),
    ("P & (Q & R) :PR; P & Q & R :R 1", 2, "gives P & (Q & R)"),
    ("P -> Q :PR; Q :PR; P :->E 1, 2", 3, "->E needs φ -> ψ and φ"),
    ("P -> ~Q :PR; Q :PR; ~P :MT 1, 2", 3, "more steps"),
    ("~P v Q :PR; P :PR; Q :DS 1, 2", 3, "DS needs"),
    ("~(~P & Q) :PR; P v ~Q :DeM 1", 2, "gives ~~P v ~Q"),
    ("P :PR; ~~P :DNE 1", 2, "DNE needs"),
    ("P :PR; >~P :AS; >⊥ :~E 1, 2; P :~I 2-3", 4, "write IP 2-3"),
    ("~P :PR; >P :AS; >⊥ :~E 1, 2; ~P :IP 2-3", 4, "write ~I 2-3"),
    ("P :PR; ~P :PR; Q :X 1, 2", 3, "takes 1 line"),
    ("P :PR; Q :PR; P :R 1, 2", 3, "cites 2 lines"),
    ("P :PR; ~~P :DN 1", 2, "only removes two negations"),
    ("φ :PR; ψ :&E 1", 2, "needs χ & θ"),
    ("A v B :PR; >A :AS; >C :AS; A :vE 1, 2-2, 3-3", 4, "subproof 3-3 must assume B, not C"),
    (">P :AS; ~P :~I 1-1", 2, "must end with ⊥, not P"),
    ("P :PR; --; P :R 2", 3, "-- counts as line 2"),
    ("P :PR / Q; P :R 1", 2, "the conclusion is Q"),
    ("1. P :PR; 2. Q; 3. Q :R 2", 2, "no rule"),
    ("P :PR; >P :R 1", 2, "align it with line 1"),
    ("P :PR; P :R 2", 2, "comes before"),
    ("P :PR; P :R 0", 2, "no sentence has the number 0"),
    ("P :PR; --; P :R 2", 3, "no sentence has the number 2"),
    (">P :AS; P :R 1", 2, "only the whole, 1-1"),
    (">P :AS; >Q :AS; >P :R 1; Q -> P :->I 2-3", 3, "closed subproof"),
    (">P :AS; >Q :AS; P -> Q :->I 1-2", 3, "ends at 1"),
    (">P :AS; >>Q :AS; P -> Q :->I 1-2", 3, "deeper subproof"),
    (">P :AS; >>Q :AS; >>P :R 1; Q -> P :->I 2-3", 4, "closed subproof 1-3"),
    (">P :AS; >P :R 1; >P -> P :->I 1-2; Q :R 1", 3, "still open"),
    (">P :AS; >P :R 1; >P v Q :vI 1; P -> P :->I 1-2", 4, "ends at 3"),
    ("P :PR; P :R 1; P -> P :->I 1-2", 3, "not an assumption"),
    ("P :PR; P :R 1; Q :PR", 3, "premises come before"),
    ("P :PR; >Q :PR", 2, "indentation"),
    ("P :AS; P :R 1", 1, "indent it"),
    ("P :PR; >Q :AS; >P :R 1", 3, "inside a subproof"),
    (">P :AS; >P :R 1; --; >P :R 1; P -> P :->I 1-4", 4, "ends the subproof"),
    ("P :PR; P :HS 1", 2, "no rule HS"),
    ("P :PR; P HS 1", 2, "no rule HS"),
    ("P :PR; P v Q", 2, "write vI 1"),
    ("1. P :PR; 1. Q :PR", 1, "greater than 1"),
    ("PvQ :PR; ~P :PR; Q :DS 1, 2", 3, "spaces around v"),
]


@pytest.mark.parametrize("text", RIGHT)
def test_each_form_of_each_rule_is_accepted(text):
    found = check_proof(proof(text))
    assert found.correct, found.message
    is_basic = not any(rule in text for rule in ("DS", "MT", "DNE", "DeM", "LEM"))
    assert check_proof(proof(text), basic=True).correct == is_basic


@pytest.mark.parametrize(("text", "line", "words"), WRONG)
def test_the_first_wrong_line_is_named_with_its_reason(text, line, words):
    found = check_proof(proof(text))
    assert (found.correct, found.verdict, found.line) == (False, "wrong", line)
    assert words in found.message


@pytest.mark.parametrize(
    ("argument", "line"),
    [
        ("Q, P |- P & Q", None),
        ("P, R, Q |- P & Q", None),
        ((["P", "Q"], parse("P & Q")), None),
        ("P\nQ\n∴ P & Q", None),
        ("P |- P & Q", 2),
        ("P & Q |- P & Q", 1),
        ("P & Q", 1),
        ("P, Q |- Q & P", 3),
    ],
)
def test_premises_and_conclusion_are_those_of_the_argument(argument, line):
    assert check_proof(proof("P :PR; Q :PR; P & Q :&I 1, 2"), argument).line == line


def test_an_assumption_is_not_the_conclusion():
    assert check_proof(proof("P :PR; >Q :AS"), "P |- Q").line == 2
    assert check_proof(proof(">Q :Assumption"), "|- Q").line == 1
    assert check_proof(proof(">Q :Assumption")).line == 1


def test_an_argument_without_spaces_is_not_a_disjunction():
    assert read_argument("P|-Q") == ((parse("P"),), parse("Q"))


def test_the_counterexample_respects_open_assumptions():
    found = check_proof(proof("P v Q v R :PR; >~P :AS; >Q :R 1; ~P -> Q :->I 2-3"))
    assert (found.follows, found.counterexample) == (False, {"P": False, "Q": False, "R": True})
    assert [each.status for each in found.steps] == ["correct", "correct", "wrong", "correct"]


def test_a_suggestion_keeps_to_the_basic_rules():
    text = proof("P -> Q :PR; ~Q :PR; ~P :R 1")
    assert check_proof(text).suggestion == "MT 1, 2"
    assert check_proof(text, basic=True).suggestion is None


P, Q = symbols("P Q")
ROWS = [{"P": p, "Q": q} for p, q in product((False, True), repeat=2)]
POOL = [P, Q, ~P, ~Q, ~~P, FALSE, And(P, Q), Or(P, Q), Implies(P, Q), Iff(P, Q), Or(P, P)]
POOL += [~And(P, Q), ~Or(P, Q), And(~P, ~Q), Or(~P, ~Q), Implies(Q, P), Iff(P, P)]
TRUE_IN = {each: {n for n, row in enumerate(ROWS) if each.evaluate(row)} for each in POOL}


def is_sound(lines):
    """Each line is true in every row in which the premises and open assumptions are."""
    rows = [set(range(len(ROWS)))]
    for line in lines:
        del rows[line.depth + (line.rule != "AS") :]
        if line.rule == "AS":
            rows.append(rows[-1] & TRUE_IN[line.sentence])
        elif line.rule == "PR":
            rows[0] &= TRUE_IN[line.sentence]
        elif not rows[-1] <= TRUE_IN[line.sentence]:
            return False
    return True


def accepted(lines):
    fault = first_fault(lines)
    return fault is None or fault.message == "the proof ends inside a subproof"


def random_citations(rng, rule, count):
    def one(schema):
        first = rng.randint(1, count)
        return (first, first + rng.choice([0, 0, 1, 2])) if isinstance(schema, tuple) else first

    return tuple(map(one, RULES[rule][0].cited))


def test_whatever_is_accepted_is_sound():
    rng, used = random.Random(0), Counter()
    for _ in range(30):
        lines = [ProofLine(n, rng.choice(POOL), "PR") for n in (1, 2)]
        for _ in range(250):
            depth, rule = lines[-1].depth, rng.choice(list(RULES))
            cited = random_citations(rng, rule, len(lines))
            line = ProofLine(len(lines) + 1, P, rule, cited, rng.randint(max(0, depth - 2), depth))
            if rng.random() < 0.02:
                line = replace(line, rule="AS", citations=(), depth=line.depth + 1)
            elif rule in ("R", "vI", "X") and rng.random() < 0.8:
                continue
            line = replace(line, sentence=rng.choice(POOL))
            if accepted([*lines, line]):
                lines.append(line)
                used[line.rule] += 1
        assert is_sound(lines)
        for at, line in enumerate(lines):
            for change in ({"sentence": rng.choice(POOL)}, {"depth": rng.randint(0, 2)}):
                spoiled = [*lines[:at], replace(line, **change), *lines[at + 1 :]]
                assert not accepted(spoiled) or is_sound(spoiled)
    assert len(used) >= 8


def spoiled_copy(rng, text):
    """With one letter, number, sign, rule or depth changed, or one line left out."""
    choices = {
        r"\b[PQR]\b(?=[^;]*:)": ["P", "Q", "R", "~P"],
        r"[0-9]": "123456",
        r" (?:v|&|->|<->) ": [" v ", " & ", " -> ", " <-> "],
        r":[^ ;]+": [f":{rule}" for rule in (*RULES, "PR", "AS")],
        r"(?<=; )>*": ["", ">", ">>"],
        r"; [^;]*": [""],
    }
    places = [(found, new) for old, new in choices.items() for found in re.finditer(old, text)]
    found, new = rng.choice(places)
    return text[: found.start()] + rng.choice(new) + text[found.end() :]


@pytest.mark.parametrize("text", RIGHT)
def test_a_spoiled_copy_is_refused_or_sound_and_its_diagnosis_is_true(text):
    rng, refused = random.Random(text), 0
    rows = [dict(zip("PQR", row, strict=True)) for row in product((False, True), repeat=3)]
    for _ in range(25):
        spoiled = proof(spoiled_copy(rng, text))
        found = check_proof(spoiled)
        refused += not found.correct
        if found.correct:
            whole = Implies(And(found.premises), found.conclusion)
            assert all(map(whole.evaluate, rows)), spoiled
        elif found.suggestion:
            lines = spoiled.split("\n")
            lines[found.line - 1] = f"{lines[found.line - 1].split(':')[0]}:{found.suggestion}"
            again = check_proof("\n".join(lines))
            assert again.line != found.line or "subproof" in again.message, spoiled
    assert refused


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_keeps_truth(rule):
    """A subproof from A to B counts as A => B."""

    def truth(item):
        if isinstance(item, tuple):
            return set(range(len(ROWS))) - TRUE_IN[item[0]] | TRUE_IN[item[1]]
        return TRUE_IN[item]

    subproofs = list(product([P, Q, ~P], [P, Q, FALSE]))
    kinds = [subproofs if isinstance(each, tuple) else POOL for each in RULES[rule][0].cited]
    uses = [
        (cited, result)
        for cited in product(*kinds)
        if next(bindings(rule, cited), None)
        for result in POOL
        if justifies(rule, cited, result)
    ]
    assert uses
    for cited, result in uses:
        assert set.intersection(*map(truth, cited)) <= TRUE_IN[result]
