import pickle
from random import Random

import pytest
import sympy

from kb import EntailError, EntailWarning, KnowledgeBase, Truth, UndecidedError, ask, parse
from tests.oracle import as_text, cases, hidden_pigeons, holds, names_in

ignore_unknown_symbols = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
both_solvers = pytest.mark.parametrize("solver", ["cdcl", "dpll"])


@ignore_unknown_symbols
@both_solvers
@pytest.mark.parametrize("case", cases("entailment.tsv"), ids=lambda case: case[4])
def test_cases(case, solver):
    told, query, verdict, count, _ = case
    kb = KnowledgeBase(told)
    answer = ask(kb, query, solver=solver)
    assert bool(answer) is answer.entailed is (verdict == "entailed")
    assert answer.inconsistent is (count == "0")
    if answer.entailed:
        assert answer.counterexample is None
    else:
        sentences = [entry.sentence for entry in kb] + [~parse(query)]
        assert set(answer.counterexample) == names_in(*sentences)
        assert all(holds(sentence, answer.counterexample) for sentence in sentences)


def test_knowledge_comes_in_many_forms(file):
    p, q = sympy.symbols("P Q")
    entries = list(KnowledgeBase("P; P => Q"))
    for kb in ("P\nP => Q", ["P", parse("P => Q")], [p, p >> q], entries, file("P & Q")):
        assert ask(kb, "Q")
    assert ask("P & Q", q)


@both_solvers
@pytest.mark.parametrize(
    ("told", "truth"),
    [
        ("P; P => Q", Truth.ENTAILED),
        ("P; Q => ~P", Truth.CONTRADICTED),
        ("P | Q", Truth.UNDETERMINED),
        ("Q; ~Q", Truth.INCONSISTENT),
    ],
)
def test_decide(told, truth, solver):
    assert KnowledgeBase(told).decide("Q", solver=solver) is truth
    with pytest.raises(EntailError):
        bool(truth)


@both_solvers
def test_a_timeout_is_unknown_and_not_a_bool(solver):
    kb = KnowledgeBase(f"Hard => {line}" for line in as_text(hidden_pigeons(16)).splitlines())
    answer = kb.ask("~Hard", solver=solver, timeout=0.02)
    assert (answer.entailed, answer.counterexample) == (None, None)
    with pytest.raises(UndecidedError, match="timed out"):
        bool(answer)
    assert kb.decide("~Hard", solver=solver, timeout=0.02) is Truth.UNKNOWN
    assert kb.ask("Hard", solver=solver).entailed is False


def test_an_easy_proof_stands_when_consistency_is_too_hard():
    answer = ask(as_text(hidden_pigeons(16)) + "\nP", "P", timeout=0.05)
    assert (answer.entailed, answer.inconsistent) == (True, None)


def test_a_counterexample_outlives_later_changes():
    kb = KnowledgeBase("A | B")
    answer = kb.ask("A")
    kb.retract("A | B")
    kb.tell("C & A & ~B")
    assert kb.ask("A")
    assert answer.counterexample == {"A": False, "B": True}
    assert pickle.loads(pickle.dumps(answer)).counterexample == {"A": False, "B": True}
    assert "C" not in answer.counterexample


@pytest.mark.parametrize("typed", ["Batery", "battery", "attery", "Battery2"])
def test_an_unknown_symbol_warns_with_the_nearest_name(typed):
    random = Random(1)
    others = ["".join(random.choices("Babcdetyr", k=9)) for _ in range(500)]
    kb = KnowledgeBase(["Battery", *others])
    with pytest.warns(EntailWarning, match=f"mentions {typed}; did you mean Battery") as caught:
        assert not kb.ask(typed)
    assert caught[0].filename == __file__
    assert typed not in kb.symbols


WIDE = 3000
EXTREMES = {
    "pairs": (
        " | ".join(f"a{i} & b{i}" for i in range(WIDE)),
        " | ".join(f"a{i}" for i in range(WIDE)),
    ),
    "xor": (" xor ".join(f"a{i}" for i in range(WIDE)), " | ".join(f"a{i}" for i in range(WIDE))),
    "implies": (" => ".join(["a0"] * WIDE + ["b"]), "a0 => b"),
    "iff": (" <=> ".join(["a0"] * (WIDE + 1)), "a0"),
    "brackets": ("(" * WIDE + "a0" + ")" * WIDE, "a0"),
    "negations": ("~" * WIDE + "a0", "a0"),
    "alternating": ("".join(f"a{i} {'&|'[i % 2]} (" for i in range(WIDE)) + "z" + ")" * WIDE, "a0"),
    "counts": ("atleast(1, " * WIDE + "a0" + ")" * WIDE, "a0"),
}


@pytest.mark.parametrize("shape", EXTREMES)
def test_size_and_depth_are_no_obstacle(shape):
    text, consequence = EXTREMES[shape]
    sentence = parse(text)
    for twin in (parse(str(sentence)), pickle.loads(pickle.dumps(sentence))):
        assert twin == sentence
        assert hash(twin) == hash(sentence)
    kb = pickle.loads(pickle.dumps(KnowledgeBase([sentence])))
    for solver in ("cdcl", "dpll"):
        assert kb.ask(consequence, solver=solver)
        assert sentence.evaluate(kb.ask("false", solver=solver).counterexample)
    assert kb.ask(sentence)
    kb.retract(text)
    assert kb.symbols == ()
