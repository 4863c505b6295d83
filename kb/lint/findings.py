"""What a linter finds in a consistent rule base. Each finding is a claim that the rules entail."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from cnf.entry import Entry
from cnf.feature import Features
from cnf.rewriting.junctions import conjuncts, negated
from cnf.sentence import FALSE, Implies, Sentence, Symbol, literal_sentence
from kb.engine.engine import Engine
from kb.engine.snapshot import Entries, Snapshot
from kb.explain.three_valued import evaluated
from kb.questions.backbone import forced_among
from kb.questions.causes import root_causes
from kb.questions.decide import refuted_by
from kb.results.check import Finding
from solvers.budget import Budget
from solvers.method import Method

KINDS = ("dead", "false-optional", "never-applies", "redundant", "core")


def forced_findings(
    engine: Engine,
    budget: Budget,
    method: Method,
    forced: dict[str, bool],
    old: dict[str, bool] | None,
) -> Iterator[Finding]:
    snapshot, features = Snapshot.of_engine(engine, budget), engine.store.features
    numbers = {name: (2 * value - 1) * snapshot.variables[name] for name, value in forced.items()}
    names = {number: name for name, number in numbers.items()}
    auxiliaries = forced_among(
        engine, budget, method, np.fromiter(engine.circuit.definitions, np.int32)
    )
    known = (
        None if old is None else {numbers[name] for name in old if forced.get(name) == old[name]}
    )

    def claim(literal: int) -> Sentence:
        return literal_sentence((names[literal], literal > 0))

    for literal, owner, implied in root_causes(snapshot, [*names, *auxiliaries], known, budget):
        name = names[literal]
        yield Finding(
            "core" if literal > 0 else "dead",
            claim(literal),
            name,
            None if owner is None else snapshot.entries[owner],
            features[name].source if name in features else None,
            list(map(claim, implied)),
        )


def false_optionals(
    engine: Engine, budget: Budget, method: Method, forced: dict[str, bool]
) -> Iterator[Finding]:
    """The one member of an `or` or `alternative` group is not meant to be optional."""
    features = engine.store.features
    sizes = Counter((each.parent, each.group_number) for each in features.values())
    for name, (parent, group, number, source, _) in features.items():
        fewest = {"optional": 0, "or": 1, "alternative": 1}.get(group)
        fewest = int(group[1:-1].partition(".")[0]) if group[0] == "[" else fewest
        if (
            parent
            and fewest is not None
            and fewest < sizes[parent, number]
            and forced.get(name, True)
        ):
            claim = Implies(Symbol(parent), Symbol(name))
            if forced.get(parent, True) and refuted_by(engine, budget, claim, method) is None:
                yield Finding(
                    "false-optional", claim, name, None, source, is_secondary=name in forced
                )


def vacuous_rules(
    engine: Engine, budget: Budget, method: Method, forced: dict[str, bool]
) -> Iterator[Finding]:
    """`C => false` is meant to rule its condition out, and a dead group shows in its features."""
    entries, features = Entries.of(engine), engine.store.features
    for index in budget.paced(range(len(entries))):
        if entries.is_bare_clause(index):
            continue
        entry = entries[index]
        if is_of_tree(entry, features):
            continue
        for condition in _conditions(entry.sentence):
            is_secondary = evaluated(condition, forced)[id(condition)] is False
            if is_secondary or refuted_by(engine, budget, negated(condition), method) is None:
                yield Finding(
                    "never-applies", negated(condition), None, entry, is_secondary=is_secondary
                )
                break


def is_of_tree(entry: Entry, features: Features) -> bool:
    owner, _, word = (entry.label or "").rpartition(".")
    return owner in features and not word.startswith("constraint")


def _conditions(rule: Sentence) -> Iterator[Sentence]:
    for part, positive in conjuncts(rule):
        condition = None
        while positive and type(part) is Implies and part.args[1] != FALSE:
            condition = part.args[0] if condition is None else condition & part.args[0]
            part = part.args[1]
        if condition is not None:
            yield condition
