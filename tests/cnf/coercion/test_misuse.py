"""What Python values mean, and the slips that draw a warning."""

import numpy as np
import pytest
import sympy

from cnf import TRUE, Symbol, to_cnf
from kb import EntailError, EntailWarning, KnowledgeBase, ask

P, Q = Symbol("P"), Symbol("Q")


def texts(kb):
    return list(map(str, kb))


def test_a_counterexample_can_be_assumed_and_told():
    kb = KnowledgeBase('Frost => "black ice"; "a|b" | Frost')
    model = kb.ask("Frost").counterexample
    with kb.assuming(model):
        assert kb.ask("~Frost")
    with pytest.warns(EntailWarning, match="mentions Q"), kb.assuming({"Frost": False}, {Q: 1}):
        assert kb.ask('"a|b" & Q')
    kb.tell(model)
    assert kb.backbone() == dict(model)


def test_mappings():
    values = {"a b": np.True_, P: 0, sympy.Symbol("s"): sympy.false}
    assert texts(KnowledgeBase(values)) == ['"a b"', "~P", "~s"]
    assert texts(KnowledgeBase([{"r1": "P => Q", "r 2": P}, "Q"])) == [
        "r1: P => Q",
        '"r 2": P',
        "Q",
    ]
    assert list(to_cnf({"P": False})) == [[-1]]
    kb = KnowledgeBase("P | Q")
    assert [each.entailed for each in kb.ask_many({"one": "P", "two": "Q | P"})] == [False, True]
    assert list(kb.abduce("Q", among={"P": False})) == [[~P]]


@pytest.mark.parametrize(
    "bad", [{"P": True, "r": "Q"}, {"P": None}, {"P": 2}, {1: "P"}, {"r": "P; Q"}, "P |- Q"]
)
def test_what_has_no_meaning_is_refused(bad):
    with pytest.raises(EntailError):
        KnowledgeBase(bad)


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda kb: KnowledgeBase("car.kb"), r"KnowledgeBase.load\('car.kb'\)"),
        (lambda kb: ask("rules.cnf.gz", "P"), "load"),
        (lambda kb: kb.tell("A", "A => B"), "taken for the label"),
        (lambda kb: kb.tell("A", "~B"), "taken for the label"),
        (lambda kb: kb.tell(P == Q), r"Iff\(P, Q\)"),
        (lambda kb: kb.tell([P, P != Q]), r"Xor\(P, Q\)"),
        (lambda kb: kb.ask(P == Q), "Python's False"),
        (lambda kb: kb.tell({"P => Q": True}), "taken for one name"),
        (lambda kb: kb.tell(Symbol("Pit[1, 2]")), "look alike"),
        (lambda kb: kb.tell({"Pit[1, 2]": True}), "look alike"),
        (lambda kb: kb.tell("PvZ"), r"P \| Z"),
        (lambda kb: (kb.tell("XvY"), kb.tell("~X")), r"X \| Y"),
        (lambda kb: kb.assuming("Equivalent(a, b)").__enter__(), "a <=> b"),
    ],
)
def test_a_likely_slip_warns_at_the_callers_line(slip, advice):
    with pytest.warns(EntailWarning, match=advice) as caught:
        slip(KnowledgeBase("P; Pit[1,2]"))
    assert {each.filename for each in caught} == {__file__}


def test_what_is_meant_draws_no_warning():
    kb = KnowledgeBase('"car.kb"')
    kb.tell("pkg.v2", "salt and pepper")
    kb.tell(TRUE, label="A => B")
    kb.tell('"PvQ"; P; "Рit"')
    kb.tell("Q; Pit")
    KnowledgeBase().tell(kb)
    assert len(kb) == 8


def test_a_warning_that_is_an_error_adds_nothing():
    kb = KnowledgeBase("P")
    with pytest.raises(EntailWarning):
        kb.tell("Z; PvQ")
    assert (texts(kb), kb.symbols) == (["P"], ("P",))


def test_a_path_is_pointed_to_load():
    with pytest.raises(EntailError, match=r"KnowledgeBase\.load"):
        KnowledgeBase("examples/bicycle.kb")


@pytest.mark.parametrize("name", ["Pit[1, 2]", "Рit[1,2]", "Pit[1,2]\u200b"])
def test_a_name_from_dimacs_has_its_lookalikes_too(file, name):
    kb = KnowledgeBase.load(file(f"c 1 Größe a\nc 2 {name}\np cnf 2 0\n"))
    with pytest.warns(EntailWarning, match="look alike"):
        kb.tell("Pit[1,2]")
