"""tell, retract and assuming."""

import copy
import gc
import pickle
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from cnf import AtMost, Symbol
from kb import EntailError, KnowledgeBase, LimitError, NotToldError, Truth, parse
from kb.engine import engine
from tests.kb.checks import check_answer
from tests.oracle import names_in

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


@pytest.mark.parametrize("asked_before", [True, False])
def test_retracting_a_conjunction_leaves_a_separately_told_part(asked_before):
    kb = KnowledgeBase()
    if asked_before:
        assert kb.ask("true")
    kb.tell("A & B; A")
    assert kb.ask("B")
    kb.retract("A & B")
    assert (kb.decide("A"), kb.decide("B")) == (Truth.ENTAILED, Truth.UNDETERMINED)


def test_a_shared_auxiliary_variable_survives_a_retract():
    shared = "exactly(2, A, B, C, D)"
    kb = KnowledgeBase(f"one: X <=> {shared}; two: Y <=> {shared}")
    assert kb.ask("X <=> Y")
    kb.retract("one")
    assert kb.ask("Y & A & B => ~C")


def test_retract_takes_every_copy_of_a_sentence_but_one_entry():
    kb = KnowledgeBase("A; first: A; A; B")
    kb.retract(next(iter(kb)))
    assert [str(entry) for entry in kb] == ["first: A", "A", "B"]
    kb.retract("A")
    assert ("A" in kb, "first" in kb, "B" in kb) == (False, False, True)


def test_a_label_wins_over_a_symbol_of_the_same_name():
    kb = KnowledgeBase("A: B; A")
    kb.retract("A")
    assert [str(entry) for entry in kb] == ["A"]


TOO_WIDE = AtMost(2, *[Symbol(f"x{index}") for index in range(40)])


def refuse_sums(monkeypatch):
    """Makes the encoding of TOO_WIDE fail, after its symbols have been numbered."""

    def refuse(*_):
        raise LimitError("too wide")

    monkeypatch.setattr("cnf.encoding.cardinality.sum_literal", refuse)


@pytest.mark.parametrize(
    "call",
    [
        lambda kb: kb.retract("A"),
        lambda kb: kb.retract("no such rule"),
        lambda kb: kb.tell("C; D &"),
        lambda kb: kb.tell(["C", 3]),
        lambda kb: kb.tell("C", label="rule"),
        lambda kb: kb.tell("C; rule: D"),
        lambda kb: kb.tell("C; D", label="two"),
        lambda kb: kb.tell("C", label=""),
        lambda kb: kb.tell(["C", TOO_WIDE]),
        lambda kb: kb.ask(TOO_WIDE),
        lambda kb: kb.assuming("C", TOO_WIDE).__enter__(),
        lambda kb: kb.ask("C", solver="none"),
    ],
)
def test_a_refused_call_changes_nothing(call, monkeypatch):
    refuse_sums(monkeypatch)
    kb = KnowledgeBase("rule: A & B")
    assert kb.ask("A")
    with pytest.raises(EntailError):
        call(kb)
    assert ([str(entry) for entry in kb], kb.symbols) == (["rule: A & B"], ("A", "B"))
    assert (kb.decide("A"), kb.decide("C")) == (Truth.ENTAILED, Truth.UNDETERMINED)


def test_a_mistyped_label_gets_a_suggestion():
    with pytest.raises(NotToldError, match="did you mean one-frame"):
        KnowledgeBase("one-frame: A").retract("one-fram")


@pytest.mark.parametrize(
    "call",
    [
        lambda kb: kb.tell("new: ~B & Z"),
        lambda kb: kb.retract("hard"),
        lambda kb: kb.retract("later"),
        lambda kb: kb.ask("Z & C xor exactly(1, A, B, Y)"),
    ],
)
def test_an_interrupt_at_any_line_leaves_it_whole(call):
    def interrupt(frame, event, _):
        if "/kb/" not in frame.f_code.co_filename or "/tests/" in frame.f_code.co_filename:
            return None
        if event == "line" and next(lines) == moment:
            raise KeyboardInterrupt
        return interrupt

    moment = 0
    while True:
        kb, lines = KnowledgeBase("hard: A; A => B | C"), count()
        assert kb.ask("A")
        kb.tell("later: ~C")
        before, tracer = list(kb), sys.gettrace()
        finished = kb.copy()
        call(finished)
        sys.settrace(interrupt)
        try:
            call(kb)
            break
        except KeyboardInterrupt:
            moment += 1
        finally:
            sys.settrace(tracer)
            gc.enable()
        assert list(kb) in (before, list(finished))
        sentences = [entry.sentence for entry in kb]
        assert set(kb.symbols) == names_in(*sentences)
        for query in ("A", "B", "~C", "Z"):
            check_answer(kb, sentences, parse(query))
    assert moment > 20


def test_assuming_nests_and_ends_on_an_error():
    kb = KnowledgeBase("P & R => Q")
    with kb.assuming("P"):
        with pytest.raises(ZeroDivisionError), kb.assuming("R", "~Q"):
            _ = 1 / (not kb.ask("false").inconsistent)
        kb.tell("S")
        assert kb.ask("R => Q")
        assert len(kb) == len(kb.copy()) == 2
    assert not kb.ask("R => Q")
    assert kb.ask("S")


@pytest.mark.parametrize(
    "clone",
    [
        KnowledgeBase.copy,
        KnowledgeBase,
        copy.copy,
        copy.deepcopy,
        lambda kb: pickle.loads(pickle.dumps(kb)),
    ],
)
def test_copies_are_independent(clone):
    kb = KnowledgeBase("fact: P; P => Q")
    assert kb.ask("Q")
    twin = clone(kb)
    assert list(twin) == list(kb)
    twin.retract("fact")
    kb.tell("R")
    assert (bool(kb.ask("Q & R")), bool(twin.ask("Q | R"))) == (True, False)


def test_threads_do_not_disturb_each_other():
    kb = KnowledgeBase([f"x{index} => x{index + 1}" for index in range(50)])

    def work(worker):
        for turn in range(60):
            with kb.assuming(f"x{10 * worker + 1}"):
                kb.tell(f"y{worker} xor z{turn}", label=f"mine{worker}")
                assert kb.ask(f"x50 & (y{worker} | z{turn})")
                assert not kb.ask(f"x{10 * worker}")
                kb.retract(f"mine{worker}")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(work, range(4)))
    finally:
        sys.setswitchinterval(interval)
    assert (len(kb), len(kb.symbols)) == (50, 51)


def test_one_solver_serves_queries_and_recent_changes(monkeypatch):
    kb = KnowledgeBase("A => B")
    assert not kb.ask("B")
    monkeypatch.setattr(engine, "IncrementalSolver", None)
    kb.tell("A")
    assert kb.ask("B & A")
    kb.retract("A")
    with kb.assuming("~B"):
        assert kb.ask("~A")


def test_timeouts_do_not_start_the_loading_again(monkeypatch):
    monkeypatch.setattr("kb.engine.incremental._LITERALS_BETWEEN_CHECKS", 30)
    kb = KnowledgeBase([f"x{index} => x{index + 1}" for index in range(100)])
    assert kb.ask("x0 => x100", timeout=0).entailed is None
    kb.tell("x0 xor y", label="later")
    verdicts = [kb.ask("y | x100", timeout=0).entailed for _ in range(20)]
    assert (verdicts[0], set(verdicts[12:])) == (None, {True})
    kb.retract("later")
    assert (bool(kb.ask("x0 => x100")), bool(kb.ask("x100"))) == (True, False)


def test_queries_and_cycles_leave_nothing_behind():
    kb = KnowledgeBase("A => B; B <=> C | D")

    def churn(start):
        for index in range(start, start + 1200):
            new = Symbol(f"n{index}")
            kb.ask(AtMost(1, new, Symbol("A") & new, Symbol("C")))
            kb.tell(new & Symbol("D") | ~new, label=new.name)
            kb.ask(new)
            kb.retract(new.name)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    churn(0)
    tracemalloc.start()
    try:
        before, after = churn(2000), churn(4000)
    finally:
        tracemalloc.stop()
    assert after - before < 50_000
    assert kb.symbols == ("A", "B", "C", "D")
    assert kb._session.engine.incremental.solver.num_vars < 400


@pytest.mark.parametrize("told", [1, 100])
def test_a_counterexample_keeps_its_symbols_whatever_comes_and_goes(told):
    kb = KnowledgeBase("rule: A | B; C")
    before, own = kb.ask("A").counterexample, kb.ask("Z").counterexample
    kb.tell([f"n{index}" for index in range(told)])
    assert ("n0" in before, "Z" in before, before["A"], own["Z"]) == (False, False, False, False)
    kb.retract("rule")
    assert kb.ask("n0")
    assert dict(before) == {"A": False, "B": True, "C": True}
    assert list(own) == ["A", "B", "C", "Z"]
