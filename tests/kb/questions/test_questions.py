"""Conflicts, repairs, backbone, models, count and abduce, against brute force."""

import signal
import threading
from contextlib import contextmanager
from itertools import combinations, islice
from random import Random

import pytest

from cnf import Symbol
from kb import EntailError, InconsistentError, KnowledgeBase, UndecidedError, parse
from tests.oracle import (
    as_text,
    assignments,
    cases,
    holds,
    models,
    names_in,
    pigeonhole,
    random_clause_sentence,
    random_sentence,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
each_world = pytest.mark.parametrize("seed", range(40))


@contextmanager
def world(seed, size):
    """A knowledge base with a history, its sentences told and assumed, and a solver."""
    random = Random(seed)

    def sentence():
        if random.random() < 0.6:
            return random_clause_sentence(random, "ABCD", random.randint(1, 2))
        return random_sentence(random, "ABCD", 2)

    told = [sentence() for _ in range(size)]
    assumed = [sentence() for _ in range(seed % 3)]
    kb = KnowledgeBase("gone: Z xor exactly(1, A, Y, X)")
    for place, each in enumerate(told):
        kb.tell(each, label=str(place))
        if place == 1:
            kb.ask("A & W")
    kb.retract("gone")
    with kb.assuming(*assumed):
        before = list(kb), kb.symbols
        yield kb, told, assumed, {"solver": "dpll" if seed % 4 == 0 else "cdcl", "seed": seed % 2}
        assert (list(kb), kb.symbols) == before


def minimal_sets(items, has_property):
    found = []
    for size in range(len(items) + 1):
        for chosen in map(set, combinations(items, size)):
            if not any(smaller <= chosen for smaller in found) and has_property(chosen):
                found.append(chosen)
    return sorted(map(sorted, found))


def has_model_test(sentences):
    rows = [[holds(each, row) for each in sentences] for row in assignments("ABCDE")]
    return lambda places: any(all(row[place] for place in places) for row in rows)


@each_world
def test_conflicts(seed):
    with world(seed, 6) as (kb, told, assumed, settings):
        sentences = told + assumed
        has_model = has_model_test(sentences)
        expected = minimal_sets(range(len(sentences)), lambda places: not has_model(places))
        expected = sorted(sorted(str(sentences[place]) for place in each) for each in expected)
        found = [sorted(str(entry.sentence) for entry in each) for each in kb.conflicts(**settings)]
        assert sorted(found) == expected
        assert sorted(str(entry.sentence) for entry in kb.conflict(**settings)) in (
            expected or [[]]
        )


@each_world
def test_repairs(seed):
    with world(seed, 8) as (kb, told, assumed, settings):
        has_model, everything = has_model_test(told + assumed), set(range(len(told + assumed)))
        found = [[int(entry.label) for entry in each] for each in kb.repairs(**settings)]
        assert sorted(found) == minimal_sets(range(8), lambda gone: has_model(everything - gone))
        assert found == sorted(found, key=len)


@each_world
def test_backbone_models_count_and_redundancy(seed):
    with world(seed, 3) as (kb, told, assumed, settings):
        expected = models(told + assumed)
        assert kb.count(**settings) == len(expected)
        for over in (None, ["A", "C", "E"], []):
            names = names_in(*told, *assumed) if over is None else set(over)
            rows = models(told + assumed, names | set(kb.symbols))
            projected = {tuple((name, row[name]) for name in sorted(names)) for row in rows}
            found = [tuple(sorted(model.items())) for model in kb.models(over, **settings)]
            assert sorted(found) == sorted(projected)
        assert [int(entry.label) for entry in kb.redundant(**settings)] == [
            place
            for place in range(3)
            if not models([*told[:place], ~told[place], *told[place + 1 :], *assumed])
        ]
        if expected:
            forced = set.intersection(*(set(model.items()) for model in expected))
            assert kb.backbone(**settings) == dict(forced)
        else:
            with pytest.raises(InconsistentError):
                kb.backbone(**settings)


@each_world
def test_abduce(seed):
    with world(seed, 2) as (kb, told, assumed, settings):
        random = Random(-seed)
        query = random_sentence(random, "ABE", 1)
        literals = [sign + name for name in "ABCDE" for sign in ("", "~")]
        among = random.sample(literals, 7) if seed % 5 else None
        outside = [each for each in literals if each[-1] in set(kb.symbols) - names_in(query)]
        rows = models(told + assumed, "ABCDE")

        def explains(chosen):
            left = [row for row in rows if all(holds(parse(each), row) for each in chosen)]
            return left and all(holds(query, row) for row in left)

        found = [sorted(map(str, each)) for each in kb.abduce(query, among, **settings)]
        assert sorted(found) == minimal_sets(among or outside, explains)


def test_a_conflict_leaves_out_bystanders():
    def conflict(text):
        return [str(entry) for entry in KnowledgeBase(text).conflict()]

    assert conflict("P; P => Q; R; ~Q") == ["P", "P => Q", "~Q"]
    assert conflict("A & B | C; A & B | D; ~A; ~D") == ["A & B | D", "~A", "~D"]


def test_many_independent_conflicts_have_a_smallest_repair():
    kb = KnowledgeBase([f"a{index}; a{index} => b{index}; ~b{index}" for index in range(40)])
    assert [len(repair) for repair in islice(kb.repairs(), 3)] == [40] * 3


def test_listing_models_is_lazy_repeatable_and_true_to_its_moment():
    kb = KnowledgeBase("A | B")
    assert len(list(kb.models())) == len(list(kb.models())) == 3
    with kb.assuming("A"):
        earlier = kb.models()
    kb.tell("~A; ~B")
    assert (len(list(earlier)), list(kb.models())) == (2, [])
    assert len(next(KnowledgeBase(f"x{n} | y{n}" for n in range(500)).models())) == 1000


@pytest.mark.parametrize("case", cases("entailment.tsv"), ids=lambda case: case[4])
def test_counts_of_the_cases(case):
    assert KnowledgeBase(case[0]).count() == int(case[3])


def test_unused_variables_count(file):
    assert KnowledgeBase.load(file("p cnf 3 1\n1 0\n")).count() == 4


def test_symbols_are_given_as_names_text_or_sentences():
    kb = KnowledgeBase('"a b" & P[1,2] & C')
    assert list(kb.models(["a b", "P[1, 2]", Symbol("C")])) == [{"a b": 1, "P[1,2]": 1, "C": 1}]
    for bad in (["~C"], ["C | C"], 3):
        with pytest.raises(EntailError):
            kb.models(bad)


QUESTIONS = {
    "conflict": lambda kb, **settings: kb.conflict(**settings),
    "conflicts": lambda kb, **settings: list(kb.conflicts(**settings)),
    "repairs": lambda kb, **settings: list(kb.repairs(**settings)),
    "redundant": lambda kb, **settings: list(kb.redundant(**settings)),
    "backbone": lambda kb, **settings: kb.backbone(**settings),
    "models": lambda kb, **settings: list(kb.models(**settings)),
    "count": lambda kb, **settings: kb.count(**settings),
    "abduce": lambda kb, **settings: list(kb.abduce("x1", **settings)),
    "why": lambda kb, **settings: bool(kb.why("false", **settings)),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_timeout_raises_and_a_model_finder_is_refused(name):
    kb = KnowledgeBase(as_text(pigeonhole(18)))
    with pytest.raises(UndecidedError, match="timed out"):
        QUESTIONS[name](kb, timeout=0.05)
    with pytest.raises(EntailError, match=f"{name} needs a refutation: walksat cannot"):
        QUESTIONS[name](kb, solver="walksat")


@pytest.mark.parametrize("name", QUESTIONS)
def test_ctrl_c_leaves_the_knowledge_base_usable(name):
    kb = KnowledgeBase(as_text(pigeonhole(18)))
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        QUESTIONS[name](kb, timeout=60)
    timer.join()
    kb.retract(next(iter(kb)))
    assert kb.ask("x1 => ~x19")
    assert kb.conflict() == []


def test_the_clock_stands_still_between_items(monkeypatch):
    now = [0]
    monkeypatch.setattr("solvers.budget.monotonic", lambda: now[0])
    for _ in KnowledgeBase("A | B").models(timeout=1):
        now[0] += 10
    assert now == [30]
