"""The findings of a linter for rule bases."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from cnf.entry import Entry
from cnf.errors import UndecidedError
from kb.knowledge_base import KnowledgeBase
from solvers.budget import Budget
from solvers.catalog import find_solver


@dataclass
class Audit:
    """What was not looked for, or not reached in time, is None."""

    consistent: bool | None = None
    conflicts: list[list[Entry]] = field(default_factory=list)
    all_conflicts: bool = False
    repair: list[Entry] | None = None
    forced: dict[str, bool] | None = None
    redundant: list[Entry] | None = None
    cut_short: str | None = None


def audit(
    kb: KnowledgeBase, most_conflicts: int, redundancy: bool, timeout: float | None, **settings: Any
) -> Audit:
    """The timeout is for all of it. What is found before it runs out is kept."""
    find_solver(settings.get("solver", "cdcl"))._require_complete("check")
    budget, found = Budget(timeout), Audit()
    try:
        conflicts = kb.conflicts(timeout=budget.remaining, **settings)
        found.conflicts += islice(conflicts, 1)
        found.consistent = not found.conflicts
        if found.consistent:
            found.all_conflicts = True
            found.forced = kb.backbone(timeout=budget.remaining, **settings)
            if redundancy:
                found.redundant = list(kb.redundant(timeout=budget.remaining, **settings))
        else:
            found.repair = next(kb.repairs(timeout=budget.remaining, **settings), None)
            if most_conflicts > 1:
                _list_conflicts(
                    found, kb.conflicts(timeout=budget.remaining, **settings), most_conflicts
                )
    except UndecidedError:
        found.cut_short = str(budget.expired())
    return found


def _list_conflicts(found: Audit, conflicts: Iterator[list[Entry]], most: int) -> None:
    for conflict in conflicts:
        if conflict not in found.conflicts:
            found.conflicts.append(conflict)
        if len(found.conflicts) == most:
            return
    found.all_conflicts = True
