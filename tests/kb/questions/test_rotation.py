from random import Random

import pytest

from benchmarks.sums import roster
from cnf.entry import Entry
from kb import KnowledgeBase
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle
from kb.questions.rotation import Rotation
from solvers.budget import UNLIMITED
from solvers.method import DEFAULT_METHOD
from tests.kb.explain.test_sums import NAMES, random_sum
from tests.oracle import entails, random_clause_sentence


def rotated(entries, left_out):
    """What rotation finds from a model of all entries but one, and whether there were gates."""
    snapshot = Snapshot.of_entries(entries, UNLIMITED)
    oracle = Oracle(snapshot, DEFAULT_METHOD, UNLIMITED, selective=True)
    kept = [each for index, each in enumerate(oracle.selectors) if index != left_out]
    if not oracle.satisfiable(kept):
        return [], False
    return Rotation(snapshot, UNLIMITED).rotate(oracle.solver.values()), bool(snapshot.gates)


def test_an_entry_that_rotation_finds_does_not_follow_from_the_others():
    random, found_with_gates = Random(5), 0
    for turn in range(300):
        told = [random_sum(random) for _ in range(2 + turn % 3)]
        told += [random_clause_sentence(random, NAMES, 2) for _ in range(turn % 3)]
        needed, has_gates = rotated(list(map(Entry, told)), 0)
        assert not any(entails(told[:at] + told[at + 1 :], told[at]) for at in needed)
        found_with_gates += has_gates and len(needed) > 1
    assert found_with_gates > 20


@pytest.mark.parametrize("left_out", [0, 50])
def test_one_model_shows_that_every_rule_of_a_short_roster_is_needed(left_out):
    kb = KnowledgeBase(roster(15, 14, 3, 4, short=True))
    entries = [entry for entry in kb if entry.label.startswith(("cover", "cap"))]
    assert sorted(rotated(entries, left_out)[0]) == list(range(len(entries)))
