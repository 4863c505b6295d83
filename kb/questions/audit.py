"""The findings of a linter for rule bases."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import islice

from cnf.entry import Entry
from cnf.errors import UndecidedError
from kb.engine.session import Session
from kb.engine.snapshot import Snapshot
from kb.questions.backbone import backbone
from kb.questions.conflicts import conflicts
from kb.questions.redundancy import redundant
from kb.questions.repairs import repairs
from solvers.budget import Budget
from solvers.method import Method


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
    session: Session, method: Method, budget: Budget, most_conflicts: int, redundancy: bool
) -> Audit:
    """What is found before the time runs out is kept."""
    found = Audit()
    try:
        asked = session.consult(Snapshot.of_engine, budget), method, budget
        clashes = conflicts(*asked)
        found.conflicts += islice(clashes, 1)
        found.consistent = not found.conflicts
        if found.consistent:
            found.all_conflicts = True
            found.forced = backbone(*asked)
            if redundancy:
                found.redundant = list(redundant(*asked))
        else:
            found.repair = next(repairs(*asked), None)
            if most_conflicts > 1:
                for conflict in islice(clashes, most_conflicts - 1):
                    found.conflicts.append(conflict)
                found.all_conflicts = len(found.conflicts) < most_conflicts
    except UndecidedError:
        found.cut_short = str(budget.expired())
    return found
