"""Conflicts, repairs, backbone, models, count and abduce, against brute force."""

from contextlib import contextmanager
from itertools import combinations, islice
from random import Random

import pytest
from pysat.solvers import Minisat22

from cnf import Symbol
from kb import EntailError, InconsistentError, KnowledgeBase, UndecidedError, parse
from kb.questions import mus, redundancy
from kb.questions.oracle import Oracle
from solvers.generators import random_ksat
from tests.interrupts import interrupted_after
from tests.oracle import (
    as_text,
    assignments,
    cases,
    hidden_pigeons,
    holds,
    models,
    names_in,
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


@pytest.mark.parametrize("fewest", [0, 99], ids=["rotating", "solving"])
@each_world
def test_conflicts(seed, fewest, monkeypatch):
    monkeypatch.setattr(mus, "FEWEST_ROTATED", fewest)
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


@pytest.mark.parametrize("effort", [0, 10**9], ids=["rotating", "solving"])
@each_world
def test_redundancy_across_spans_and_batches(seed, effort, monkeypatch):
    monkeypatch.setattr(redundancy, "SHORTEST_SPAN", 2 + seed % 7)
    monkeypatch.setattr(redundancy, "PROPAGATIONS_FOR_A_ROTATION", effort)
    random = Random(seed)
    told = [~random_sentence(random, "ABCDE", seed % 5) | parse("A & B") for _ in range(4)]
    told += [random_clause_sentence(random, "ABCDE", 3) for _ in range(7)]
    random.shuffle(told)
    kb, has_model = KnowledgeBase(), has_model_test(told + [~each for each in told])
    for place, each in enumerate(told):
        kb.tell(each, label=str(place))
    assert [int(entry.label) for entry in kb.redundant(solver=["cdcl", "dpll"][seed % 4 == 0])] == [
        place for place in range(11) if not has_model({*range(11), 11 + place} - {place})
    ]


def is_satisfiable(clauses):
    with Minisat22(bootstrap_with=clauses) as solver:
        return solver.solve()


@pytest.mark.parametrize("seed", range(12))
def test_redundancy_and_a_conflict_of_untidy_dimacs(seed, file, monkeypatch):
    monkeypatch.setattr(redundancy, "SHORTEST_SPAN", 30)
    monkeypatch.setattr(redundancy, "PROPAGATIONS_FOR_A_ROTATION", seed % 3)
    random = Random(seed)
    clauses = [*random_ksat(20, 60 + 6 * seed, seed=seed), [1, -1, 2], [3, 3, -4], [5, 6], [6, 5]]
    random.shuffle(clauses)
    lines = [f"p cnf 20 {len(clauses)}", *(" ".join(map(str, [*each, 0])) for each in clauses)]
    kb = KnowledgeBase.load(file("\n".join(lines)))
    assert [entry.source.line - 2 for entry in kb.redundant()] == [
        n
        for n, clause in enumerate(clauses)
        if not is_satisfiable(clauses[:n] + clauses[n + 1 :] + [[-each] for each in clause])
    ]
    clash = [clauses[entry.source.line - 2] for entry in kb.conflict()]
    assert is_satisfiable(clash) == is_satisfiable(clauses)
    assert all(is_satisfiable(clash[:n] + clash[n + 1 :]) for n in range(len(clash)))


LINKS = [
    "x{0} => x{1}",
    "x{0} <=> x{1}",
    "g & x{0} => x{1}",
    "x{0} => y{0} & z{0}; y{0} & z{0} => x{1}",
    "x{0} <=> y{0}; x{0} <=> z{0}; x{1} <=> y{0} & z{0}",
    "x{0} => y{0}; x{0} => y{0} & z{0}; y{0} & z{0} => x{1}",
    "x{0} => x{1} & (a{0} xor b{0} xor c{0}) | x{1} & d{0} & e{0} | x{1} & ~a{0} & f{0}",
]


@pytest.mark.parametrize("step", [1, -1], ids=["forwards", "backwards"])
@pytest.mark.parametrize("link", LINKS)
def test_a_long_conflict_takes_few_calls_of_a_solver(link, step, monkeypatch):
    calls, satisfiable = [], Oracle.satisfiable
    monkeypatch.setattr(Oracle, "satisfiable", lambda *a: calls.append(0) or satisfiable(*a))
    kb = KnowledgeBase(["g", "x0", *(link.format(n, n + 1) for n in range(200)), "~x200"][::step])
    assert len(kb.conflict()) >= 202
    assert len(calls) < 30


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


def redundant_beside_a_bystander(kb, **settings):
    """Each clause of a pigeonhole formula is soon seen to be needed. Another needs a refutation."""
    kb = kb.copy()
    kb.tell("bystander")
    return list(kb.redundant(**settings))


QUESTIONS = {
    "conflict": lambda kb, **settings: kb.conflict(**settings),
    "conflicts": lambda kb, **settings: list(kb.conflicts(**settings)),
    "repairs": lambda kb, **settings: list(kb.repairs(**settings)),
    "redundant": redundant_beside_a_bystander,
    "backbone": lambda kb, **settings: kb.backbone(**settings),
    "models": lambda kb, **settings: list(kb.models(**settings)),
    "count": lambda kb, **settings: kb.count(**settings),
    "abduce": lambda kb, **settings: list(kb.abduce("x1", **settings)),
    "why": lambda kb, **settings: bool(kb.why("false", **settings)),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_timeout_raises_and_a_model_finder_is_refused(name):
    kb = KnowledgeBase(as_text(hidden_pigeons(18)))
    with pytest.raises(UndecidedError, match="timed out"):
        QUESTIONS[name](kb, timeout=0.05)
    with pytest.raises(EntailError, match=f"{name} needs a refutation: walksat cannot"):
        QUESTIONS[name](kb, solver="walksat")


@pytest.mark.parametrize("name", QUESTIONS)
def test_ctrl_c_leaves_the_knowledge_base_usable(name):
    kb = KnowledgeBase(as_text(hidden_pigeons(18)))
    with interrupted_after(0.1):
        QUESTIONS[name](kb, timeout=60)
    kb.retract(next(iter(kb)))
    assert kb.ask("x1 => ~x19")
    assert kb.conflict() == []


def test_the_clock_stands_still_between_items(monkeypatch):
    now = [0]
    monkeypatch.setattr("solvers.budget.monotonic", lambda: now[0])
    for _ in KnowledgeBase("A | B").models(timeout=1):
        now[0] += 10
    assert now == [30]


def test_repairs_of_a_long_conflict_spare_what_is_assumed():
    links = [f"x{index} => x{index + 1}" for index in range(40)]
    kb = KnowledgeBase([*links, "y"])
    with kb.assuming("x0", "~x40"):
        assert sorted(str(entry) for [entry] in kb.repairs()) == sorted(links)
