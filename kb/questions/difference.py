"""How two knowledge bases differ in meaning."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from cnf.entry import Entry
from cnf.errors import ArgumentError, excerpt
from cnf.sentence import Not, Sentence, Symbol
from cnf.support.progress import tracked
from kb.engine.engine import Engine
from kb.engine.session import Session
from kb.engine.snapshot import Entries, Snapshot
from kb.questions.decide import refuted_by
from kb.questions.mus import shrink
from kb.questions.oracle import Oracle
from kb.results.answer import Assignment
from kb.results.difference import Difference
from solvers.budget import Budget
from solvers.method import Method

ABSENCES = ("free", "off")
_RELATIONS = {
    (False, False): "equivalent",
    (True, False): "stricter",
    (False, True): "looser",
    (True, True): "different",
}


def difference(
    old: Session, new: Session, absent: str | None, method: Method, budget: Budget
) -> Difference:
    """The sessions are frozen, and not shared with any other caller."""
    if absent is None:
        absent = "off" if old.store.features and new.store.features else "free"
    if absent not in ABSENCES:
        raise ArgumentError(f"absent is free or off, not {excerpt(absent)}")
    had, has = (each.consult(Engine.in_order, budget).copy() for each in (old, new))
    added = [name for name in has if name not in had]
    removed = [name for name in had if name not in has]
    before = _Side(old, added, absent, method, budget)
    after = _Side(new, removed, absent, method, budget)
    gained, old_model = before.unentailed_rules(after)
    lost, new_model = after.unentailed_rules(before)
    witness, names = old_model or new_model, [*had, *added]
    return Difference(
        _RELATIONS[old_model is not None, new_model is not None],
        lost,
        gained,
        None if old_model is None else after.forbidden_part(old_model),
        None if new_model is None else before.forbidden_part(new_model),
        None
        if witness is None
        else Assignment((name, witness.model.get(name, False)) for name in names),
        added,
        removed,
        absent,
    )


class _Witness(NamedTuple):
    broken: Sentence
    model: Mapping[str, bool]


class _Side:
    def __init__(
        self, session: Session, lacking: list[str], absent: str, method: Method, budget: Budget
    ) -> None:
        self._session, self._method, self._budget = session, method, budget
        self._rules = session.consult(
            lambda engine, _: list(budget.paced(Entries.of(engine))), budget
        )
        self._absences = [Entry(Not(Symbol(name))) for name in lacking if absent == "off"]
        if self._absences:
            self._session = Session(session.store, (*session.assumed.get(), *self._absences))

    def unentailed_rules(self, other: _Side) -> tuple[list[Entry], _Witness | None]:
        """The other's rules that do not hold here, and a model that the other does not have."""
        stated = {entry.sentence for entry in self._budget.paced(self._rules)}
        broken, first = [], None
        for index, entry in enumerate(
            tracked([*other._rules, *other._absences], "comparing rules")
        ):
            if entry.sentence not in stated:
                model = self._session.consult(
                    refuted_by, self._budget, entry.sentence, self._method
                )
                if model is not None:
                    if index < len(other._rules):
                        broken.append(entry)
                    if first is None:
                        first = _Witness(entry.sentence, model)
        return broken, first

    def forbidden_part(self, witness: _Witness) -> Assignment[bool]:
        """A minimal part of the model that is impossible here. False values are dropped first."""
        snapshot = self._session.consult(Snapshot.of_engine, self._budget)
        oracle, variables = Oracle(snapshot, self._method, self._budget), snapshot.variables
        model = witness.model
        names = {(2 * model[name] - 1) * variables[name]: name for name in witness.broken.symbols}
        needed = shrink(oracle, sorted(names, key=lambda literal: literal < 0))
        return Assignment((names[literal], literal > 0) for literal in needed)
