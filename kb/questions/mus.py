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
from kb.questions.work_limit import WorkLimit
from solvers.budget import Budget
from solvers.linear.hybrid import HybridSolver
from solvers.method import DEFAULT_METHOD, Method

FEWEST_ROTATED = 16  # below this, one solver call for each entry is cheaper than rotation
MOST_CONFLICTS = 5_000  # in a bounded extraction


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
    entries: Sequence[Entry], given: Sentence, method: Method, budget: Budget, bounded: bool = False
) -> list[int]:
    """The indices of a minimal set of `entries` that has no model together with `given`.

    It gets a small solver of its own, so that the rest of the rule base does not slow each call.
    If `bounded`, it raises UndecidedError after a fixed amount of work. Only the default solver
    counts its work, so that one is then used.
    """
    if bounded and method.solver is not DEFAULT_METHOD.solver:
        method = DEFAULT_METHOD
    snapshot = Snapshot.of_entries([*entries, Entry(given)], budget)
    oracle = Oracle(snapshot, method, budget, selective=True)
    if bounded:
        assert isinstance(oracle.solver, HybridSolver)
        oracle.budget = WorkLimit(budget, oracle.solver.stats, MOST_CONFLICTS)
    if len(entries) >= FEWEST_ROTATED:
        needed = _shrink_by_rotation(oracle, Rotation(snapshot, budget), budget)
    else:
        selectors = shrink(oracle, oracle.selectors[:-1], oracle.selectors[-1:])
        needed = [selector - oracle.selectors.start for selector in selectors]
    if bounded:
        oracle.budget.check()  # so the outcome does not depend on when the search last checked
    return needed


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
