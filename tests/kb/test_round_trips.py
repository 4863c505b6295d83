"""What is saved, copied or pickled comes back as it was."""

import io
import pickle
import pickletools
from random import Random

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sympy import Dummy
from sympy import Symbol as SympySymbol

from cnf import AtLeast, AtMost, Exactly, Symbol, to_cnf
from kb import EntailError, KnowledgeBase, LimitError, parse
from kb.engine.pickling import VERSION
from tests.oracle import random_sentence

A = Symbol("A")


def reloaded(kb):
    saved = io.BytesIO()
    kb.save(saved)
    return KnowledgeBase.load(io.BytesIO(saved.getvalue()))


def told(kb):
    return [(entry.label, entry.sentence) for entry in kb]


@given(st.text("01-+ .pc", min_size=1) | st.text(min_size=1))
@example("1" * 201)
@example("1-" * 5000 + "1")
def test_any_label(label):
    kb = KnowledgeBase()
    kb.tell(A, label=label)
    assert told(reloaded(kb)) == told(kb)


@pytest.mark.parametrize("kind", [AtMost, AtLeast, Exactly])
@pytest.mark.parametrize("digits", [18, 19, 400, 4299])
def test_any_bound_that_can_be_saved(kind, digits):
    kb = KnowledgeBase(kind(10**digits, A))
    assert told(reloaded(kb)) == told(kb)
    assert kb.count() == (2 if kind is AtMost else 0)


def test_a_bound_past_the_limit_is_neither_saved_nor_read():
    with pytest.raises(LimitError, match="4,300 digits"):
        KnowledgeBase(AtMost(10**4300, A)).save(io.StringIO())
    with pytest.raises(EntailError, match="4,300 digits"):
        parse(f"atmost({'1' * 4301}, A)")


@pytest.mark.parametrize("odd", "\xa0\u202f\xad\u200d\u200f\u3000\t\ue000")
def test_a_comment_keeps_its_characters(odd):
    text, saved = f"# a{odd}b\nA  # c{odd}d\n# e{odd}f\n", io.StringIO()
    KnowledgeBase(text).save(saved)
    assert saved.getvalue() == text


def test_a_comment_cannot_steer_a_terminal():
    KnowledgeBase("A # \x1b[2J").save(saved := io.StringIO())
    assert saved.getvalue() == "A  # \\u{1b}[2J\n"


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
def test_symbols_are_in_order_of_first_mention_in_every_copy():
    random = Random(0)
    for _ in range(60):
        kb, mentions = KnowledgeBase(), {}
        for step in range(12):
            sentence, action = random_sentence(random, "ABCDEFGH", 2), random.random()
            labels = [entry.label for entry in kb]
            if action < 0.3 and labels:
                kb.retract(label := random.choice(labels))
                del mentions[label]
            elif action < 0.4:
                mentions[step] = random.sample("ABCDEFGH", 2)
                kb.tell_file(io.StringIO("c 1 {}\nc 2 {}\np cnf 2 0".format(*mentions[step])))
            else:
                with kb.assuming(*random.sample("ABCDEFGH", random.randint(0, 2))):
                    kb.tell(sentence, label=f"r{step}")
                mentions[f"r{step}"] = sentence.symbols
        expected = tuple(dict.fromkeys(name for names in mentions.values() for name in names))
        for each in (kb.copy(), KnowledgeBase(kb), pickle.loads(pickle.dumps(kb)), kb):
            assert tuple(next(each.models(), expected)) == each.symbols == expected


def test_dimacs_keeps_the_order_of_declared_symbols(tmp_path):
    kb = KnowledgeBase.load(io.StringIO("p cnf 3 1\n3 1 0\n"))
    kb.tell("rule: Z")
    kb.save(tmp_path / "out.cnf")
    assert KnowledgeBase.load(tmp_path / "out.cnf").symbols == ("x1", "x2", "x3", "Z")


def test_a_pickle_is_plain_versioned_data():
    shared = A
    for _ in range(60):
        shared = AtMost(1, shared, shared)
    kb = KnowledgeBase.load(io.StringIO("# above\nrule: A | true  # beside\n# end"))
    kb.tell(shared)
    data = pickle.dumps(kb)
    words = {word for _, word, _ in pickletools.genops(data) if isinstance(word, str)}
    assert {word for word in words if word.startswith(("kb.", "cnf."))} == {"kb.knowledge_base"}
    assert list(pickle.loads(data)) == list(kb)
    state = kb.__getstate__()
    state["_session"]["version"] = VERSION + 1
    with pytest.raises(EntailError, match="upgrade"):
        KnowledgeBase().__setstate__(state)


@pytest.mark.parametrize(
    "other", [Dummy("a"), SympySymbol("a"), SympySymbol("a", commutative=False)], ids=repr
)
def test_two_sympy_symbols_of_one_name_are_never_merged(other):
    first = Dummy("a")
    kb = KnowledgeBase([first])
    for call in (
        lambda: KnowledgeBase([first, ~other]),
        lambda: to_cnf([first, ~other]),
        lambda: kb.tell(~other),
        lambda: kb.copy().ask(other),
        lambda: kb.why(other),
        lambda: kb.retract(other),
        lambda: pickle.loads(pickle.dumps(kb)).tell(other),
        lambda: list(kb.ask_many([other])),
        lambda: kb.assuming(~other).__enter__(),
    ):
        with pytest.raises(EntailError, match="two different sympy symbols are called a"):
            call()
    assert kb.ask(first)
    kb.retract(first)
    kb.tell(~other)
    assert kb.ask("~a")
