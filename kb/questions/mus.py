"""Shrinks a set of assumptions that cannot hold together, until none of them can be left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cnf.entry import Entry
from cnf.sentence import Sentence
from cnf.support.progress import announce
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle
from kb.questions.rotation import Rotation
from solvers.budget import Budget
from solvers.method import Method

FEWEST_ROTATED = 16  # for fewer entries, a call for each costs less than the index of a rotation


def shrink(oracle: Oracle, suspects: Sequence[int], given: Sequence[int] = ()) -> list[int]:
    """Tries to drop each in turn. Whatever a failure does not blame goes with it."""
    needed: list[int] = []
    untried = list(suspects)
    while untried:
        dropped = untried.pop()
        if oracle.satisfiable([*given, *needed, *untried]):
            needed.append(dropped)
        else:
            blamed = set(oracle.solver.failed_assumptions())
            untried = [literal for literal in untried if literal in blamed]
    return needed[::-1]


def extract_mus(
    entries: Sequence[Entry], given: Sentence, method: Method, budget: Budget
) -> list[int]:
    """The places of a minimal set of `entries` that has no model together with `given`.

    It gets a small solver of its own, where a call costs nothing for the rest of a rule base.
    """
    snapshot = Snapshot.of_entries([*entries, Entry(given)], budget)
    oracle = Oracle(snapshot, method, budget, selective=True)
    if len(entries) >= FEWEST_ROTATED:
        return _shrink_by_rotation(oracle, Rotation(snapshot, budget), budget)
    needed = shrink(oracle, oracle.selectors[:-1], oracle.selectors[-1:])
    return [selector - oracle.selectors.start for selector in needed]


def _shrink_by_rotation(oracle: Oracle, rotation: Rotation, budget: Budget) -> list[int]:
    """A model that shows one entry to be needed shows the same of others. The last is given."""
    selectors, undecided = oracle.selectors, rotation.undecided
    total, needed = len(selectors) - 1, []
    announce("leaving out needless sentences", lambda: total - len(undecided), total)

    def settle(literals: list[int]) -> None:
        units = np.column_stack([literals, np.zeros(len(literals))]).astype(np.int32)
        oracle.solver.add(units.ravel(), oracle.num_vars, budget)

    del undecided[total]
    settle([selectors[total]])
    failures = 0  # in a row
    while undecided:
        # Needless entries come in crowds, so ever more are left out at once: a progression.
        places, count = list(undecided), 2 ** max(0, failures - 1)
        kept, left_out = places[:-count], places[-count:]
        if oracle.satisfiable([selectors.start + place for place in kept]):
            found, failures = rotation.rotate(oracle.solver.values()), 0
            needed += found
            settle([selectors[place] for place in found])
        else:
            blamed = set(oracle.core_entries())
            needless = left_out + [place for place in kept if place not in blamed]
            for place in needless:
                rotation.drop(place)
            settle([-selectors[place] for place in needless])
            failures += 1
    return sorted(needed)
