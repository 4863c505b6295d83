"""Random sequences of changes and queries, which must reach every way of answering."""

from contextlib import ExitStack
from itertools import product
from random import Random

import pytest
from pysat.solvers import Glucose4

from cnf import Symbol
from cnf.encoding.kernel import negation_assumptions
from kb import KnowledgeBase, parse
from kb.engine import incremental
from solvers.cdcl.solver import Solver
from tests.kb.checks import check_answer
from tests.oracle import (
    as_text,
    assignments,
    holds,
    names_in,
    random_clause_sentence,
    random_clauses,
    random_sentence,
    satisfies,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

CHANGES = ("tell", "retract", "assume", "stop assuming")


@pytest.fixture
def paths(monkeypatch):
    """How each call of the incremental solver was settled."""
    taken = []

    class Watched(Solver):
        def solve(self, *arguments):
            before, found = self.stats(), super().solve(*arguments)
            grown = {name for name, count in self.stats().items() if count > before[name]}
            short_cuts = grown & {"reused_models", "nudged_models", "repaired_models"}
            taken.extend(short_cuts or ["searched" if found else "refuted"])
            return found

    monkeypatch.setattr(incremental, "Solver", Watched)
    return taken


def play(random, kb, new_sentence, check, most_told):
    """Yields the latest kind of change after each query."""
    told, scopes, earlier, change = {}, [], [], None
    for step in range(120):
        action = random.random()
        if action < 0.2 and len(told) < most_told:
            change, told[f"r{step}"] = "tell", new_sentence("")
            kb.tell(told[f"r{step}"], label=f"r{step}")
        elif action < 0.3 and told:
            change, label = "retract", random.choice(list(told))
            kb.retract(label)
            del told[label]
        elif action < 0.36:
            change = "assume"
            scopes.append((ExitStack(), new_sentence("G")))
            scopes[-1][0].enter_context(kb.assuming(scopes[-1][1]))
        elif action < 0.48 and scopes:
            change = "stop assuming"
            scopes.pop()[0].close()
        else:
            answer = check([*told.values(), *(each for _, each in scopes)], new_sentence("Z"))
            earlier.append((answer, dict(answer.counterexample or {})))
            yield change
    while scopes:
        scopes.pop()[0].close()
    assert {entry.label: entry.sentence for entry in kb if entry.label} == told
    assert all(dict(answer.counterexample or {}) == model for answer, model in earlier)


def small_game(random):
    kb = KnowledgeBase()

    def sentence(more_names):
        if random.random() < 0.5:
            return random_clause_sentence(random, "ABCDEF" + more_names, random.randint(1, 3))
        return random_sentence(random, "ABCDEF" + more_names, depth=random.randint(1, 2))

    def check(active, query):
        solver = "dpll" if random.random() < 0.1 else "cdcl"
        answer = check_answer(kb, active, query, solver=solver)
        if random.random() < 0.3:
            assert set(kb.symbols) == names_in(*active)
        return answer

    return play(random, kb, sentence, check, most_told=7)


def large_game(random):
    base = random_clauses(random, 120, 470)
    kb = KnowledgeBase(as_text(base))
    clause_of = {}

    def sentence(_):
        [clause] = random_clauses(random, 120, 1, (1, 2, 3, 3, 4))
        clause_of[made := parse(as_text([clause]))] = clause
        return made

    def check(active, query):
        clauses = base + [clause_of[each] for each in active]
        negation = [-literal for literal in clause_of[query]]
        answer = kb.ask(query, **settings)
        with Glucose4(bootstrap_with=clauses) as judge:
            assert (answer.entailed, answer.inconsistent) == (
                not judge.solve(negation),
                not judge.solve(),
            )
        if not answer:
            values = answer.counterexample.items()
            model = [int(name[1:]) * (1 if value else -1) for name, value in values]
            assert satisfies(model, clauses + [[literal] for literal in negation])
        return answer

    settings = random.choice([{}, {"inprocess_interval": 3, "reduce_interval": 10}])
    return play(random, kb, sentence, check, most_told=12)


@pytest.mark.slow
@pytest.mark.parametrize(("game", "seeds"), [(small_game, 25), (large_game, 15)])
def test_random_sequences_against_an_oracle(game, seeds, paths, monkeypatch):
    reached = set()
    for seed in range(seeds):
        if seed > 3:
            # So that hardening and sweeping happen within a short sequence.
            monkeypatch.setattr(incremental, "MOST_RETRACTABLE", 3)
            monkeypatch.setattr(incremental, "FEWEST_DEAD_VARIABLES", seed % 3)
        for change in game(Random(seed)):
            reached.update((change, path) for path in paths)
            paths.clear()
    mendings = {"nudged_models", "repaired_models"}
    assert reached >= set(product(CHANGES, ["reused_models", "refuted"]))
    assert {change for change, path in reached if path in mendings} >= set(CHANGES)
    assert {path for _, path in reached} >= mendings
    assert ("retract", "searched") in reached


def test_denials_cover_just_the_rows_where_a_query_is_false():
    random, variables = Random(0), {name: number for number, name in enumerate("ABCD", 1)}
    translated = 0
    for _ in range(400):
        query = random_sentence(random, "ABCD", depth=random.randint(1, 3))
        assumption_sets = negation_assumptions(query, variables)
        translated += assumption_sets is not None
        for row in assignments(variables) if assumption_sets is not None else ():
            true = {variables[name] * (1 if value else -1) for name, value in row.items()}
            assert any(map(true.issuperset, assumption_sets)) != holds(query, row), query
    assert translated > 150
    assert negation_assumptions(Symbol("A") | Symbol("Z"), variables) is None
