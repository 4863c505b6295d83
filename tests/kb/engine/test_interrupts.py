"""A storm of real interrupts over every public call."""

import _thread
import copy
import gc
import io
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count
from random import Random
from time import perf_counter, sleep

import pytest

from kb import EntailError, KnowledgeBase, ask, parse
from kb.engine.exits import Held
from solvers.budget import Budget
from solvers.garbage import without_collections
from tests.kb.checks import check_answer
from tests.oracle import names_in

pytestmark = [
    pytest.mark.filterwarnings("ignore:the knowledge base never mentions"),
    pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a fine timer"),
]

P, WIDE = parse("P"), parse("Z & R xor exactly(1, P, Q, Y)")
QUERIES = [parse(text) for text in ("P", "Q", "P => Q", "R | S", "N", "~Z")]


def assuming(kb):
    with kb.assuming(P):
        pass


def nested_assuming(kb):
    with kb.assuming(P), kb.assuming(WIDE):
        kb.ask("Q", timeout=50)


def assuming_around_loops(kb):
    with kb.assuming(P):
        for number in [each for each in range(300) if each < 150]:
            if number < 0:
                break


CALLS = {
    "assuming, around loops": assuming_around_loops,
    "assuming": assuming,
    "assuming, nested": nested_assuming,
    "assuming, as a decorator": lambda kb: kb.assuming({"P": True})(kb.ask)("Q"),
    "tell": lambda kb: kb.tell("new: ~Q & N; N | S  # note\n# end"),
    "tell_file": lambda kb: kb.tell_file(io.StringIO("c 1 N\nc 2 S\np cnf 2 2\n1 0\n-1 2 0\n")),
    "retract": lambda kb: kb.retract("hard"),
    "retract, twice told": lambda kb: kb.retract("R | S"),
    "ask": lambda kb: kb.ask(P),
    "ask, timed": lambda kb: kb.ask(P, timeout=50),
    "ask, with auxiliary variables": lambda kb: ask(kb, WIDE),
    "ask, seeded": lambda kb: kb.ask(P, seed=1),
    "ask, dpll": lambda kb: kb.ask(WIDE, "dpll", timeout=50),
    "ask, portfolio": lambda kb: kb.ask(P, "portfolio"),
    "ask_many": lambda kb: list(kb.ask_many([P, WIDE], timeout=50)),
    "decide": lambda kb: kb.decide(WIDE, timeout=50),
    "why": lambda kb: (kb.why("P => Q", timeout=50), kb.why(P)),
    "why, by a method": lambda kb: kb.why("P => Q", method="resolution"),
    "diff": lambda kb: kb.diff(KnowledgeBase("P")),
    "attributes": lambda kb: kb.attributes,
    "constants": lambda kb: dict(kb.constants),
    "objective": lambda kb: kb.objective,
    "model": lambda kb: kb.model(),
    "validate": lambda kb: str(kb.validate({"P": True, "Q": False}, timeout=50)),
    "validate_many": lambda kb: list(map(str, kb.validate_many([["P"], ["R"]], complete=True))),
    "minimal_form": lambda kb: kb.minimal_form("P & Q"),
    "simplify": lambda kb: kb.simplify("P & Q"),
    "conflict": lambda kb: kb.conflict(timeout=50),
    "conflicts": lambda kb: list(kb.conflicts()),
    "repairs": lambda kb: list(kb.repairs()),
    "redundant": lambda kb: list(kb.redundant()),
    "backbone": lambda kb: kb.backbone(timeout=50),
    "atomic_sets": lambda kb: kb.atomic_sets(),
    "configure": lambda kb: kb.configure().choose("P, ~Q"),
    "models": lambda kb: list(kb.models()),
    "count": lambda kb: kb.count(),
    "marginals": lambda kb: kb.marginals(["P", "R"]),
    "probability": lambda kb: kb.probability(WIDE, {"P": 0.2}),
    "cover": lambda kb: kb.cover(1),
    "coverage": lambda kb: kb.coverage([{"P": True}], 1),
    "sample": lambda kb: kb.sample(2),
    "minimize": lambda kb: kb.minimize({"P": -1, "R": 2}),
    "maximize": lambda kb: kb.maximize(),
    "abduce": lambda kb: list(kb.abduce("Q")),
    "symbols": lambda kb: (kb.symbols, len(kb), list(kb), "hard" in kb, P in kb),
    "copy": lambda kb: (kb.copy(), copy.deepcopy(kb), pickle.dumps(kb)),
    "load": lambda kb: KnowledgeBase.load(io.StringIO("P; ~Q")),
    "save": lambda kb: kb.save(io.StringIO()),
    "check": lambda kb: kb.check(),
    "reports": lambda kb: list(kb.reports(["Q", WIDE])),
    "count_report": lambda kb: kb.count_report(each=True),
    "iter_samples": lambda kb: list(kb.iter_samples(2)),
    "prices": lambda kb: kb.prices(io.StringIO("P,1\nR,2\n")),
    "features": lambda kb: dict(kb.features),
    "counting_lines": lambda kb: kb.counting_lines,
    "to_dimacs": lambda kb: kb.to_dimacs(WIDE),
}


def fresh():
    kb = KnowledgeBase("hard: P => Q; R | S")
    assert not kb.ask("Q")
    kb.tell("R | S")
    return kb


def state(kb):
    saved = io.StringIO()
    kb.save(saved)
    return saved.getvalue(), kb.symbols


@pytest.fixture
def interrupted(monkeypatch):
    """Makes a call under a timer, and says whether that cut it short."""
    is_armed = False
    # Python reports an interrupt that lands in a finalizer, such as a generator's. A builtin
    # discards the report, since pytest's own hook could be interrupted in turn.
    monkeypatch.setattr(sys, "unraisablehook", id)

    def handler(_, frame):
        nonlocal is_armed
        if is_armed:
            # Python 3.10 can be interrupted as it starts the `finally` below, and then skips it.
            is_armed = frame.f_code not in (run.__code__, handler.__code__)
            raise KeyboardInterrupt

    def run(call, kb, seconds, again):
        nonlocal is_armed
        try:
            try:
                is_armed = True
                signal.setitimer(signal.ITIMER_REAL, seconds, again)
                call(kb)
            finally:
                is_armed = False
        except KeyboardInterrupt:
            return True
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
        return False

    before = signal.signal(signal.SIGALRM, handler)
    yield run
    signal.signal(signal.SIGALRM, before)


def test_the_storm_covers_every_public_call():
    public = {name for name in vars(KnowledgeBase) if not name.startswith("_")}
    assert public - set(CALLS) == set(), "add a call of each to CALLS"


@pytest.mark.parametrize("name", CALLS)
def test_an_interrupted_call_is_whole_or_absent(name, interrupted):
    call, random, hits = CALLS[name], Random(0), 0
    call(fresh())
    finished, durations = fresh(), []
    before = state(finished)
    for kb in (fresh(), fresh(), finished):
        started = perf_counter()
        call(kb)
        durations.append(perf_counter() - started)
    allowed = {before, state(finished)}
    with ThreadPoolExecutor(1) as other_thread:
        while hits < 120:
            kb = fresh()
            # Every other time, more interrupts follow and land in the clean-up.
            again = hits % 2 * random.uniform(2e-5, 6e-5)
            hits += interrupted(call, kb, random.uniform(1e-6, min(durations)), again)
            assert gc.isenabled()
            Budget().check()
            assert other_thread.submit(kb.ask, "true", timeout=20).result().entailed
            assert state(kb) in allowed
            sentences = [entry.sentence for entry in kb]
            assert set(kb.symbols) == names_in(*sentences)
            check_answer(kb, sentences, random.choice(QUERIES))
            check_answer(kb, sentences, QUERIES[1])


@pytest.mark.parametrize("name", ["assuming", "assuming, around loops", "ask, timed", "symbols"])
def test_thousands_of_interrupts_leave_one_knowledge_base_unharmed(name, interrupted):
    kb, random = fresh(), Random(0)
    for _ in range(5000):
        interrupted(CALLS[name], kb, random.uniform(1e-6, 6e-5), 0)
    assert not kb.ask("Q")
    with ThreadPoolExecutor(1) as other_thread:
        assert other_thread.submit(kb.ask, "P => Q", timeout=20).result().entailed


def test_an_interrupt_that_is_pending_as_a_lock_is_taken_does_not_leave_it_held():
    lock, is_held = threading.RLock(), threading.Event()

    def hold_and_interrupt():
        with lock:
            is_held.set()
            sleep(0.1)  # for the main thread to start waiting
            _thread.interrupt_main()  # Unlike a real signal, this does not end the wait.

    def take():
        is_held.wait()
        with Held(lock):
            sleep(0)

    with ThreadPoolExecutor(1) as other_thread:
        other_thread.submit(hold_and_interrupt)
        with pytest.raises(KeyboardInterrupt):
            take()
        assert other_thread.submit(lock.acquire, blocking=False).result()


def test_a_block_ends_when_its_exit_is_called_or_dropped_and_no_sooner():
    kb = fresh()
    block = kb.assuming("P")
    leave = block.__exit__  # as a with statement does
    block.__enter__()
    assert hasattr(block, "__exit__")
    assert kb.ask("Q")
    del leave
    assert not kb.ask("Q")
    with ExitStack() as stack:
        assert stack.enter_context(kb.assuming("P")).ask("Q")
    assert not kb.ask("Q")
    block = kb.assuming("P")
    block.__enter__()
    block.__exit__(None, None, None)
    assert not kb.ask("Q")
    kb.assuming("P").__enter__()
    assert kb.ask("Q")


def test_assuming_is_a_decorator_too_and_a_block_serves_once():
    kb = fresh()
    block = kb.assuming("P")
    assert all(block(kb.ask)("Q") for _ in range(2))
    with block, pytest.raises(EntailError, match="has been used"):
        block.__enter__()
    assert not kb.ask("Q")


def test_no_order_of_two_threads_leaves_the_collector_off():
    """The other thread's whole call, or its second half, falls before each line of ours."""
    for moment, is_inside in [(moment, inside) for moment in range(8) for inside in (0, 1)]:
        entered, go, lines = threading.Event(), threading.Event(), count()
        other = threading.Thread(
            target=without_collections, args=(lambda a=entered, b=go: (a.set(), b.wait()),)
        )

        def trace(frame, event, _, other=other, go=go, lines=lines, moment=moment):
            if frame.f_globals is not without_collections.__globals__:
                return None
            if event == "line" and next(lines) == moment:
                other.ident or other.start()
                go.set()
                other.join()
            return frame.f_trace or trace

        if is_inside:
            other.start()
            entered.wait()
        tracer = sys.gettrace()
        sys.settrace(trace)
        without_collections(int)
        sys.settrace(tracer)
        go.set()
        other.ident and other.join()
        assert gc.isenabled()
