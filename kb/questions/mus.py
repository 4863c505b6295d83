"""Extracts a minimal unsatisfiable subset (MUS) by deletion, with core refinement."""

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

FEWEST_ROTATED = 16  # below this, one solver call for each entry is cheaper than rotation


def shrink(oracle: Oracle, candidates: Sequence[int], given: Sequence[int] = ()) -> list[int]:
    """Tries to drop each assumption in turn. On UNSAT, keeps only the core."""
    needed: list[int] = []
    untried = list(candidates)
    while untried:
        dropped = untried.pop()
        if oracle.satisfiable([*given, *needed, *untried]):
            needed.append(dropped)
        else:
            core = set(oracle.solver.failed_assumptions())
            untried = [literal for literal in untried if literal in core]
    return needed[::-1]


def extract_mus(
    entries: Sequence[Entry], given: Sentence, method: Method, budget: Budget
) -> list[int]:
    """The indices of a minimal set of `entries` that has no model together with `given`.

    It gets a small solver of its own, so that the rest of the rule base does not slow each call.
    """
    snapshot = Snapshot.of_entries([*entries, Entry(given)], budget)
    oracle = Oracle(snapshot, method, budget, selective=True)
    if len(entries) >= FEWEST_ROTATED:
        return _shrink_by_rotation(oracle, Rotation(snapshot, budget), budget)
    needed = shrink(oracle, oracle.selectors[:-1], oracle.selectors[-1:])
    return [selector - oracle.selectors.start for selector in needed]


def _shrink_by_rotation(oracle: Oracle, rotation: Rotation, budget: Budget) -> list[int]:
    """Model rotation finds several needed entries for each model. The last entry is hard."""
    selectors, undecided = oracle.selectors, rotation.undecided
    total, needed = len(selectors) - 1, []
    announce("leaving out needless sentences", lambda: total - len(undecided), total)

    def add_units(literals: list[int]) -> None:
        units = np.column_stack([literals, np.zeros(len(literals))]).astype(np.int32)
        oracle.solver.add(units.ravel(), oracle.num_vars, budget)

    del undecided[total]
    add_units([selectors[total]])
    failures = 0  # consecutive UNSAT results
    while undecided:
        # Progression: after each UNSAT in a row, twice as many entries are dropped at once.
        indices = list(undecided)
        count = 2 ** max(0, failures - 1)
        kept, left_out = indices[:-count], indices[-count:]
        if oracle.satisfiable([selectors.start + index for index in kept]):
            found = rotation.rotate(oracle.solver.values())
            failures = 0
            needed += found
            add_units([selectors[index] for index in found])
        else:
            core = set(oracle.core_entries())
            needless = left_out + [index for index in kept if index not in core]
            for index in needless:
                rotation.drop(index)
            add_units([-selectors[index] for index in needless])
            failures += 1
    return sorted(needed)
