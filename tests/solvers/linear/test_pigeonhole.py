"""The pigeonhole argument, and the handing over of long queries that brings it to `ask`."""

from itertools import combinations
from random import Random

import pytest
from pysat.solvers import Solver as Peer

from cnf import Formula
from kb import KnowledgeBase, parse
from kb.engine import incremental
from solvers import Status, solve
from solvers.budget import UNLIMITED
from solvers.cdcl.solver import Solver
from solvers.linear.hybrid import counting_core
from tests.oracle import as_text, pigeonhole, random_clauses, with_gates


def roster(random, people, slots, each_person, each_slot):
    def listed(pairs):
        names = [f"At[{person},{slot}]" for person, slot in pairs]
        return ", ".join(random.sample(names, len(names)))

    rules = [
        f"{each_person}(1, {listed((person, slot) for slot in range(slots))})"
        for person in range(people)
    ] + [
        f"{each_slot}(1, {listed((person, slot) for person in range(people))})"
        for slot in range(slots)
    ]
    return random.sample(rules, len(rules))


@pytest.mark.parametrize("people", [11, 12, 13, 20])
@pytest.mark.parametrize("each_person", ["atleast", "exactly"])
@pytest.mark.parametrize("each_slot", ["atmost", "exactly"])
def test_a_roster_with_a_slot_too_few(people, each_person, each_slot):
    rules = roster(Random(people), people, people - 1, each_person, each_slot)
    assert KnowledgeBase(rules).ask("false", timeout=60).inconsistent


def test_a_query_that_closes_a_slot():
    kb = KnowledgeBase(roster(Random(0), 14, 14, "exactly", "atmost"))
    answer = kb.ask(" | ".join(f"At[{person},3]" for person in range(14)), timeout=60)
    assert (answer.entailed, answer.inconsistent) == (True, False)
    assert not kb.ask("At[0,3]")


def test_a_roster_under_a_shared_condition():
    rules = as_text(pigeonhole(12)).splitlines()
    kb = KnowledgeBase([f"Mon | Tue => {rule}" for rule in rules[:13]] + rules[13:])
    assert kb.ask("~Mon", timeout=60)


def test_the_clauses_alone():
    assert solve(pigeonhole(15), timeout=60).status is Status.UNSAT


def test_the_argument_is_never_wrong():
    refuted = satisfiable = 0
    for seed in range(300):
        random = Random(seed)
        holes = random.randint(4, 6)
        size, loss = holes * (holes + 1), random.choice([0, 0, 0.01, 0.05])
        clauses = [each for each in pigeonhole(holes) if random.random() >= loss]
        if seed % 2:
            rows = [each for each in clauses if len(each) > 2]
            clauses += ([-one, -other] for row in rows for one, other in combinations(row, 2))
        for clause in random.sample(clauses, random.randint(0, 2)):
            clause.append(random.choice([1, -1]) * random.randint(1, size + 2))
        clauses += random_clauses(random, size + 2, random.randint(0, 5), (1, 2, 3))
        formula = Formula(clauses if seed % 3 else with_gates(random, clauses, size + 2))
        solver = Solver()
        solver.add(formula.literals, formula.num_vars)
        solver.solve([], UNLIMITED, random.randint(1, 5))
        with Peer("minisat22", bootstrap_with=list(formula)) as peer:
            has_model = peer.solve()
        is_refuted = counting_core(formula, [], solver, UNLIMITED) is not None
        assert not (is_refuted and has_model), seed
        refuted, satisfiable = refuted + is_refuted, satisfiable + has_model
    assert min(refuted, satisfiable) > 25


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
@pytest.mark.parametrize("seed", range(12))
def test_queries_that_are_handed_over(monkeypatch, seed):
    monkeypatch.setattr(incremental, "MOST_CONFLICTS", 1)
    random = Random(seed)
    kb = KnowledgeBase(as_text(random_clauses(random, 100, 400, (3,))))

    def clause():
        return parse(as_text(random_clauses(random, 102, 1, (1, 2, 3))))

    for turn in range(12):
        kb.tell(as_text(random_clauses(random, 100, 3, (3,))))
        query = clause() | (clause() & clause() & (clause() ^ clause())) if turn % 2 else clause()
        with kb.assuming(clause() | clause()):
            answer, expected = kb.ask(query), kb.ask(query, "dpll")
            assert (answer.entailed, answer.inconsistent) == (
                expected.entailed,
                expected.inconsistent,
            )
            if not answer:
                model = answer.counterexample
                assert not query.evaluate(model)
                assert all(entry.sentence.evaluate(model) for entry in kb)
