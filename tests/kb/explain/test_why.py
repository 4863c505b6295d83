import json
import pickle
from dataclasses import replace
from random import Random
from xml.etree import ElementTree

import pytest

from cnf.formats.lazy_entries import LazyEntries
from kb import KnowledgeBase, parse
from kb.explain import derivation, premises, propagators
from kb.questions import mus
from solvers.budget import UNLIMITED, OutOfBudgetError
from solvers.generators import random_ksat
from tests.oracle import (
    as_text,
    assignments,
    entails,
    holds,
    names_in,
    random_clause_sentence,
    random_sentence,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


def check(explanation, query):
    premises = [entry.sentence for entry in explanation.premises]
    assert (explanation.minimal, explanation.cut_short) == (True, None)
    assert entails(premises, query)
    assert not any(entails(premises[:n] + premises[n + 1 :], query) for n in range(len(premises)))
    for number, step in enumerate(explanation.steps, 1):
        assert step.number == number
        assert all(entry in explanation.premises for entry in step.premises)
        assert all(earlier.number < number for earlier in step.steps)
        assert entails([each.sentence for each in step.premises + step.steps], step.sentence)
        assert names_in(step.sentence) <= names_in(*premises, query)
    assert explanation.steps[-1].sentence == query


@pytest.mark.parametrize("fewest", [0, 99], ids=["rotating", "solving"])
@pytest.mark.parametrize("solver", ["cdcl", "dpll"])
def test_premises_are_minimal_and_each_step_follows(solver, fewest, monkeypatch):
    monkeypatch.setattr(mus, "FEWEST_ROTATED", fewest)
    random, used = Random(1), set()
    for turn in range(60):
        told = [random_clause_sentence(random, "ABCDE", 3) for _ in range(turn % 20)]
        told += [random_sentence(random, "ABCDE", 2) for _ in range(turn % 4)]
        kb, assumed = KnowledgeBase(told), [random_sentence(random, "ABF", 1)] * (turn % 2)
        with kb.assuming(*assumed):
            for _ in range(3):
                query = random_sentence(random, "ABCDEF", random.randint(0, 2))
                explanation = kb.why(query, solver=solver)
                assert bool(explanation) == entails(told + assumed, query)
                if explanation:
                    check(explanation, query)
                    used |= {step.rule for step in explanation.steps}
    assert used >= {"forward", "contradiction", "tautology"}


def test_steps_where_propagation_is_not_enough():
    random, used = Random(2), set()
    for seed in range(25):
        kb = KnowledgeBase(as_text(random_ksat(6, 36, seed=seed)))
        query = random_sentence(random, ["x1", "x2", "x3", "x4"], 2)
        if explanation := kb.why(query):
            check(explanation, query)
            used |= {step.rule for step in explanation.steps}
    assert used >= {"lemma", "cases"}


def test_propagation_gives_plain_forward_steps(file):
    path = file("fact: P\nX\nP => Q\nrule: Q => R & S")
    assert str(KnowledgeBase.load(path).why("R")).splitlines() == [
        "entailed: R",
        "  premises:",
        f"    P1. fact: P   ({path}:1)",
        f"    P2. P => Q   ({path}:3)",
        f"    P3. rule: Q => R & S   ({path}:4)",
        "  steps:",
        "    1. Q   (from P1, P2: modus ponens)",
        "    2. R & S   (from P3, 1: modus ponens)",
        "    3. R   (from 2: simplification)",
    ]


def test_a_case_split():
    query = parse("A & B | C & D")
    explanation = KnowledgeBase("X => A; X => B; X | C; X | D").why(query)
    check(explanation, query)
    assert explanation.steps[-1].rule == "cases"


def test_a_tautology_needs_no_premise():
    explanation = KnowledgeBase("P").why("P | ~P")
    assert (explanation.premises, [step.rule for step in explanation.steps]) == ([], ["tautology"])


def test_what_does_not_follow_shows_a_counterexample():
    explanation = KnowledgeBase("P => Q").why("Q")
    assert (explanation.entailed, explanation.premises, explanation.steps) == (False, [], [])
    assert "counterexample: ~Q, ~P\n  abduce" in str(explanation)


def test_a_long_chain():
    kb = KnowledgeBase(["x0", *(f"x{n} => x{n + 1}" for n in range(1500))])
    assert len(kb.why("x1500").steps) == 1500


@pytest.mark.parametrize(
    "limit",
    ["_MOST_CACHED_RESULTS", "MOST_TABLED_SYMBOLS", "_LARGEST_SHARED"],
    ids=["table", "shared solver", "own solver"],
)
def test_propagation_agrees_with_the_truth_table(limit, monkeypatch):
    monkeypatch.setattr(propagators, limit, -1)
    monkeypatch.setattr(propagators, "_MOST_SOLVERS", 2)
    random, factory = Random(3), propagators.Propagators(UNLIMITED)
    for _ in range(300):
        sentence = random_sentence(random, "ABCDE", random.randint(0, 3))
        names, propagator = factory.of(sentence)
        rows = [[row[name] for name in names] for row in assignments(names) if holds(sentence, row)]
        given = {at: random.random() < 0.5 for at in range(len(names)) if random.random() < 0.5}
        among = tuple(at for at in range(len(names)) if at not in given)

        def left(indices, rows=rows, given=given):
            return [row for row in rows if all(row[at] == given[at] for at in indices)]

        conflict, forced = propagator(tuple(given.items()), among)
        assert (conflict is None) == bool(left(given))
        if conflict is None:
            fixed = [at for at in among if len({row[at] for row in left(given)}) == 1]
            assert [at for at, _, _ in forced] == fixed
            assert all(row[at] == value for at, value, causes in forced for row in left(causes))
        else:
            assert not left(conflict)


def test_wide_premises_of_one_pattern_share_a_solver(monkeypatch):
    made, oracle = [], propagators.Oracle
    monkeypatch.setattr(propagators, "Oracle", lambda *given: made.append(0) or oracle(*given))
    links = [f"x{n} => x{n + 1} & " + " & ".join(f"y{n}_{k}" for k in range(14)) for n in range(50)]
    steps = KnowledgeBase(["x0", *links]).why("x50").steps
    assert ([str(step.sentence) for step in steps], made) == ([f"x{n + 1}" for n in range(50)], [0])


def test_too_many_cases_are_left_out_and_it_says_so(monkeypatch):
    monkeypatch.setattr(derivation, "MOST_CASES", 2)
    explanation = KnowledgeBase(as_text(random_ksat(12, 90, seed=1))).why("false")
    assert (explanation.minimal, [step.rule for step in explanation.steps]) == (True, ["search"])
    assert "too many cases to show: the steps are left out" in str(explanation)


def test_premises_cut_short_are_not_called_minimal(monkeypatch):
    def out_of_time(*_):
        raise OutOfBudgetError("timed out")

    monkeypatch.setattr(premises, "extract_mus", out_of_time)
    explanation = KnowledgeBase("P; P => Q").why("Q")
    assert (explanation.entailed, explanation.minimal) == (True, False)
    assert "may not be needed" in str(explanation)


def test_after_a_timeout_a_files_entries_are_made_only_when_read(monkeypatch, tmp_path):
    def out_of_time(*_):
        raise OutOfBudgetError("timed out")

    made, entry = [], LazyEntries.entry
    (tmp_path / "chain.kb").write_text("".join(f"x{at} => x{at + 1}\n" for at in range(3000)))
    kb = KnowledgeBase.load(tmp_path / "chain.kb")
    monkeypatch.setattr(premises, "_by_propagation", out_of_time)
    monkeypatch.setattr(LazyEntries, "entry", lambda lazy, at: made.append(at) or entry(lazy, at))
    explanation = kb.why("x0 => x9")
    assert (explanation.entailed, explanation.cut_short, made) == (True, "timed out", [])
    told = list(kb)
    kb.retract("x0 => x1")
    for each in (pickle.loads(pickle.dumps(explanation)), replace(explanation), explanation):
        assert each.premises == told
        assert [(step.rule, step.premises) for step in each.steps] == [("search", tuple(told))]
    assert b"Leap" not in pickle.dumps(explanation)


def test_formats_keep_names_as_text():
    name = r'"<b>&lt;\"\\N"'
    explanation = KnowledgeBase(f"{name}; {name} => Q").why("Q")
    assert name in "".join(ElementTree.fromstring(explanation._repr_html_()).itertext())
    assert (
        r'P1 [shape=box, style="", label="P1. \"<b>&amp;lt;\\\"\\\\N\""];' in explanation.to_dot()
    )
    assert "  P1 -> 1;\n  P2 -> 1;\n}" in explanation.to_dot()
    data = json.loads(explanation.to_json())
    assert (data["premises"][0]["sentence"], data["steps"][0]["premises"]) == (name, [1, 2])
