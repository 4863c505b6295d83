"""A timeout may fall anywhere. How soon it is noticed is measured in benchmarks/."""

import pickle
import traceback
from itertools import count

import pytest

from cnf import AtMost, EntailWarning, Exactly, Symbol
from kb import KnowledgeBase, UndecidedError
from kb.engine import engine, spelling
from tests.oracle import as_text, hidden_pigeons

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

X = [Symbol(f"x{index}") for index in range(210)]


@pytest.fixture
def ticks(monkeypatch):
    """Each look at the clock takes a second."""
    clock = count()
    monkeypatch.setattr("solvers.budget.monotonic", lambda: next(clock))


@pytest.mark.parametrize("where", ["told", "assumed", "query", "query for dpll"])
def test_a_timeout_inside_an_encoding_leaves_no_trace(where, ticks, monkeypatch):
    monkeypatch.setattr(engine, "_RELEASED_BETWEEN_CHECKS", 50)
    wide, few = Exactly(2, *X), AtMost(2, *X[:4])
    for seconds in (3, 150, 500, 750):
        kb = KnowledgeBase(["A => B", wide] if where == "told" else "A => B")
        assert not kb.ask("B")
        if where == "told":
            kb = kb.copy()
            assert kb.ask("A", timeout=seconds).entailed is None
            assert (bool(kb.ask(few)), len(kb.symbols)) == (True, 212)
            kb.retract(wide)
        elif where == "assumed":
            with kb.assuming(wide):
                later = kb.ask_many([few, few], timeout=seconds)
            assert next(later).entailed is None
        else:
            solver = "dpll" if "dpll" in where else "cdcl"
            assert kb.ask(wide, solver, timeout=seconds).entailed is None
            kb.ask(wide, solver, timeout=3)
            assert kb.ask(~wide | few)
        assert (kb.symbols, kb.count(), bool(kb.ask(few))) == (("A", "B"), 3, False)


def test_a_hint_is_left_out_when_there_is_no_time_for_it(monkeypatch):
    monkeypatch.setattr(spelling, "_NAMES_PER_RUN", 7)
    kb = KnowledgeBase([*X, Symbol("Rain")])
    with pytest.warns(EntailWarning, match="never mentions Rian$"):
        kb.ask("Rian", timeout=0)
    with pytest.warns(EntailWarning, match="did you mean Rain"):
        kb.ask("Rian", timeout=60)


def test_why_not_shows_a_counterexample_when_there_is_no_time_to_rank_its_symbols():
    kb = KnowledgeBase([f"x{index} => x{index + 1}" for index in range(6000)])
    assert not kb.ask("x5990")
    assert kb.why("x5990", timeout=0)._shown_symbols[:2] == ("x5990", "x0")
    assert kb.why("x5990")._shown_symbols[:3] == ("x5990", "x5989", "x5991")


def test_hints_know_the_symbols_that_came_and_went():
    kb = KnowledgeBase("Rain")
    for change, query, hint in [
        (len, "Rian", "Rain"),
        (lambda kb: kb.tell("Frost"), "Frsot", "Frost"),
        (lambda kb: (kb.retract("Frost"), kb.tell("Frosty")), "Frsot", "Frosty"),
    ]:
        change(kb)
        with pytest.warns(EntailWarning, match=f"did you mean {hint}\\?"):
            kb.ask(query)


def test_a_timeout_shows_as_the_public_error():
    with pytest.raises(UndecidedError) as caught:
        KnowledgeBase(as_text(hidden_pigeons(9))).model(timeout=0)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert type(error) is caught.type
        assert traceback.format_exception_only(error) == [
            "cnf.errors.UndecidedError: no model was found: timed out after 0 s\n"
        ]
