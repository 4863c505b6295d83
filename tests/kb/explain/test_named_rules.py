"""Named rules, tautologies, folding and the names of premises."""

import json
import re
from itertools import permutations
from random import Random

import pytest

from cnf.sentence import FALSE, And, Implies, Not, Or, Symbol
from kb import KnowledgeBase, parse
from kb.explain.rule_names import rule_name
from tests.oracle import EXAMPLES, entails, random_sentence

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

# The grounds and then the claim. An outer & or | may have its operands in either order.
FORMS = {
    "modus ponens": ["a => b; a; b"],
    "modus tollens": ["a => b; ~b; ~a"],
    "disjunctive syllogism": ["a | b; ~a; b", "a | b; ~b; a"],
    "hypothetical syllogism": ["a => b; b => c; a => c"],
    "simplification": ["a & b; a", "a & b; b"],
    "conjunction": ["a; b; a & b", "a; a & a"],
    "addition": ["a; a | b", "a; b | a"],
    "double negation": ["~~a; a", "a; ~~a"],
    "contraposition": ["a => b; ~b => ~a", "~b => ~a; a => b"],
    "material implication": ["a => b; ~a | b", "~a | b; a => b"],
    "negated implication": ["~(a => b); a & ~b", "a & ~b; ~(a => b)"],
    "De Morgan": [
        *("~(a & b); ~a | ~b", "~(a | b); ~a & ~b", "~a | ~b; ~(a & b)", "~a & ~b; ~(a | b)")
    ],
    "biconditional elimination": [
        *("a <=> b; a; b", "a <=> b; b; a", "a <=> b; a => b", "a <=> b; b => a")
    ],
    "biconditional introduction": ["a => b; b => a; a <=> b"],
    "constructive dilemma": ["a | b; a => c; b => d; c | d", "a | b; a => c; b => d; d | c"],
    "negated biconditional": ["~(a <=> b); a <=> ~b"],
    "exclusive or": ["a xor b; a <=> ~b"],
    "resolution": [
        f"{one}; {other}; {claim}"
        for one in ("a | b", "b | a")
        for other in ("~a | c", "c | ~a")
        for claim in ("b | c", "c | b")
    ],
    "commutativity": ["a & b; b & a", "a | b; b | a", "a <=> b; b <=> a"],
}
PATTERNS = {name: [list(map(parse, f.split(";"))) for f in forms] for name, forms in FORMS.items()}


def matches(pattern, sentence, bound):
    if type(pattern) is Symbol:
        return bound.setdefault(pattern, sentence) == sentence
    is_alike = type(pattern) is type(sentence) and len(pattern.args) == len(sentence.args)
    pairs = zip(pattern.args, sentence.args, strict=False)
    return is_alike and all(matches(*pair, bound) for pair in pairs)


def has_form(name, grounds, claim):
    return any(
        len(form) == len(order) + 1 and matches(And(FALSE, form), And(FALSE, order, claim), {})
        for form in PATTERNS[name]
        for order in permutations(grounds)
    )


def binary_sentence(random, depth):
    if not depth or random.random() < 0.25:
        return random.choice(["", "", "~"]) + random.choice("PQRS")
    sign = random.choice(["&", "|", "=>", "=>", "<=>"])
    left, right = (binary_sentence(random, depth - 1) for _ in range(2))
    return f"{random.choice(['', '', '', '~'])}({left} {sign} {right})"


@pytest.mark.parametrize("name", FORMS)
def test_each_form_has_its_name(name):
    for *grounds, claim in PATTERNS[name]:
        assert entails(grounds, claim)
        assert rule_name(grounds, claim) == rule_name(grounds[::-1], claim) == name
        assert rule_name([*grounds, parse("z")], claim) is None
        assert rule_name(grounds, Not(claim)) is None


def test_a_named_step_has_that_form_and_every_step_follows():
    random, seen = Random(1), set()
    for _ in range(260):
        told = [binary_sentence(random, random.randint(0, 2)) for _ in range(random.randint(2, 5))]
        found = KnowledgeBase(told).why(binary_sentence(random, random.randint(0, 2)))
        proof = found.opposite if found.opposite is not None else found
        written = json.loads(proof.to_json())["steps"]
        claims = [parse(step.get("claim", step["sentence"])) for step in written]
        for step, fields, claim in zip(proof.steps, written, claims, strict=True):
            assert entails([each.sentence for each in step.premises + step.steps], step.sentence)
            grounds = [entry.sentence for entry in step.premises]
            grounds += [claims[n - 1] for n in fields["steps"]]
            grounds += map(parse, fields.get("given", ()))
            seen.add(step.name)
            if step.name in FORMS:
                assert has_form(step.name, grounds, claim), str(proof)
            elif step.name == "conditional proof":
                supposed = written[fields["steps"][0] - 1]["supposed"][-1]
                assert claim == Implies(parse(supposed), *grounds)
            elif step.name in ("proof by contradiction", "explosion"):
                assert grounds == [FALSE]
    assert len(seen & set(FORMS)) >= 10


def test_a_tautology_has_steps_that_follow():
    random = Random(2)
    for turn in range(20):
        a, b, c = (random_sentence(random, "PQR", 1) for _ in range(3))
        query = [
            parse(f"~(({a}) & ({b})) <=> ~({b}) | ~({a})"),
            parse(f"(({a}) => (({b}) => ({c}))) <=> (({a}) & ({b}) => ({c}))"),
            Or(Implies(a, b), Implies(b, c)),
            parse(f"(({a}) xor ({b})) <=> ~(({a}) <=> ({b}))"),
        ][turn % 4]
        steps = KnowledgeBase().why(query).steps
        assert steps[-1].sentence == query
        assert all(entails([e.sentence for e in step.steps], step.sentence) for step in steps)


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("~(P => Q) <=> P & ~Q", ["material implication", "De Morgan", "double negation"]),
        (
            "~(P & Q) <=> ~P | ~Q",
            [
                *["identity"] * 2,
                "transitivity",
                *["domination"] * 2,
                "evaluation",
                "proof by cases",
            ],
        ),
        ("P & Q => P", ["simplification", "conditional proof"]),
    ],
)
def test_how_a_tautology_is_explained(query, names):
    assert [step.name for step in KnowledgeBase().why(query).steps] == names


def spread(text):
    for stem, first, last in re.findall(r"(?<![\w\[,])(P?)(\d+)(?:-P?(\d+))?(?![\w\]])", text):
        yield from (f"{stem}{n}" for n in range(int(first), int(last or first) + 1))


def long_explanations():
    random = Random(3)
    for _ in range(12):
        size = random.randint(5, 70)
        rules = [
            f"x{n - 1}{f' & x{random.randrange(n)}' * (random.random() < 0.15)} => x{n}"
            for n in range(1, size)
        ]
        yield KnowledgeBase(random.sample(["x0", *rules], size)).why(f"x{size - 1}")
    yield KnowledgeBase("x[0]\nfor i in 0..60 if i < 60: x[i] => x[i+1]").why("x[60] & x[30]")
    sudoku = KnowledgeBase.load(EXAMPLES / "sudoku.kb")
    model = sudoku.model()
    cells = [f"Cell[{n},{n},{d}]" for n in (1, 2, 8) for d in range(1, 10)]
    yield from (sudoku.why(cell) for cell in cells if model[cell])


def test_whatever_is_cited_is_shown():
    for explanation in long_explanations():
        for most in (1, 20, 50, None):
            listed, steps = "\n".join(explanation.lines(most)).split("  steps:\n")
            premises = re.findall(r"^ +(P\d+)\. (?!1 more)", listed, re.MULTILINE)
            shown = set(premises)
            for label, text, reason in re.findall(r"([\d-]+)\. (.*)   \((.*)\)", steps):
                # The like premises of a sum or a chain share a line, until all are asked for.
                is_list = "adding up" in reason or "each from" in reason
                shared = set(spread(listed)) if most and is_list else set()
                assert set(spread(reason.split(";")[0])) <= shown | shared
                numbers = [*spread(label), *re.findall(r", (\d+)\. ", text)]
                assert len(numbers) == 1 or (most and len(explanation.steps) > 60)
                for number in [numbers[0], numbers[-1]] if " more, " in text else numbers:
                    claim = explanation.steps[int(number) - 1]._setting.claim
                    assert ("contradiction" if claim == FALSE else str(claim)) in text
                    shown.add(number)
            assert most or len(premises) == len(explanation.premises)


def test_premises_are_listed_in_the_order_of_use():
    rules = [f"x{n} => x{n + 1}" for n in range(10)]
    lines = str(KnowledgeBase([*Random(4).sample(rules, 10), "x0"]).why("x10")).splitlines()
    assert [line.split(". ")[1] for line in lines[2:13]] == [rules[0], "x0", *rules[1:]]
    assert all(line.endswith("modus ponens)") for line in lines[14:24])


def test_the_users_numbers_are_kept_in_every_form():
    kb = KnowledgeBase("1. Z\n5. A => B\n(3) B => C\nP2: A\nC => D\n2) D => E\nR1: E => F")
    found = kb.why("F")
    assert re.findall(r"\(from (.*):", str(found)) == [
        "P5, P2",
        "P3, 1",
        "Pa, 2",
        "(2), 3",
        "R1, 4",
    ]
    names = [each["name"] for each in json.loads(found.to_json())["premises"]]
    assert names == ["P5", "P3", "P2", "Pa", "(2)", "R1"]
    assert "    P5. A => B\n" in str(found)
    assert "<b>P5</b>" in found._repr_html_()
    assert "modus ponens" in found._repr_html_()
    assert '"P5. A => B"' in found.to_dot()
    assert "(modus ponens)" in found.to_dot()
