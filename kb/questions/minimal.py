"""Shrinks a set of assumptions that cannot hold together, until none of them can be left out."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.entry import Entry
from cnf.sentence import Sentence
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle
from solvers.budget import Budget
from solvers.method import Method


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


def minimal_clash(
    entries: Sequence[Entry], given: Sentence, method: Method, budget: Budget
) -> list[int]:
    """The places of a minimal set of `entries` that has no model together with `given`.

    It gets a small solver of its own, where a call costs nothing for the rest of a rule base.
    """
    oracle = Oracle(Snapshot.of_entries(entries, budget), method, budget, selective=True)
    needed = shrink(oracle, oracle.selectors, [oracle.switch_for(given)])
    return [selector - oracle.selectors.start for selector in needed]
