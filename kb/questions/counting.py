"""Counts, chances and samples, all read off one circuit of the models.

The circuit of the told sentences is kept until they change. Assumed literals only condition it.
Any other assumption needs a circuit of its own, and so does a projection: the latest is kept too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm, prod
from random import Random
from typing import Any

import numpy as np

from cnf.entry import Entry
from cnf.errors import ArgumentError, InconsistentError
from cnf.progress import announce
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import TRUE, NamedLiteral, Sentence, Symbol
from kb.answer import SEE_CONFLICT, Assignment
from kb.engine.engine import Engine
from kb.engine.session import Session
from kb.engine.snapshot import Snapshot
from solvers.budget import Budget
from solvers.counting import Compiled, Weighing, compile_formula
from solvers.counting.compiler import product

# For false and for true.
Weights = Mapping[str, tuple[Fraction, Fraction]]

_VALUES_AT_ONCE = 500_000


@dataclass
class _Kept:
    """A circuit, which is made outside the lock by whoever needs it first."""

    key: object
    snapshot: Snapshot
    shown: Mapping[str, int]
    compiled: list[Compiled | None] = field(default_factory=list)
    weighings: dict[bool, tuple[Weights, Weighing]] = field(default_factory=dict)  # plain, weighted


class Models:
    """The models of a knowledge base at one moment, projected on `over`, each with its weight."""

    def __init__(
        self,
        session: Session,
        budget: Budget,
        over: Sequence[str] | None = None,
        weights: Weights | None = None,
        also: Sentence = TRUE,
    ) -> None:
        self._budget = budget
        assumed = [*(entry.sentence for entry in session.assumed.get()), also]
        literals = [each for sentence in assumed for each in cube_of(sentence) or ()]
        is_cube = all(cube_of(sentence) is not None for sentence in assumed)
        if not is_cube or (over is not None and not {name for name, _ in literals} <= {*over}):
            literals, built_in = [], tuple(assumed)
        else:
            built_in = ()
        kept = self._kept = session.consult(
            _kept, budget, built_in, None if over is None else tuple(over)
        )
        self._over, self._weights = over, weights or {}
        # A symbol that the circuit lacks is in no sentence, so it has only its own values.
        strangers = [*(over or ()), *(name for name, _ in literals)]
        self._strangers = {name: {False, True} for name in strangers if name not in kept.shown}
        self._given = [self._literal(each) for each in literals if each[0] in kept.shown]
        for name, value in literals:
            self._strangers.get(name, set()).discard(not value)
        self._weighing = self._weighed()

    def total(self, also: Sequence[NamedLiteral] = ()) -> int | Fraction:
        """Of those in which these literals hold as well."""
        if self._weighing is None:
            return 0
        given = [
            *self._given,
            *(self._literal(each) for each in also if each[0] in self._kept.shown),
        ]
        inner = self._weighing.total(given, self._budget)
        return self._scaled(inner, also)

    def has(self, name: str) -> bool:
        return name in self._kept.shown or name in self._strangers

    def require_some(self) -> int | Fraction:
        total = self.total()
        if not total:
            is_weighted = self._weights and self._weighing is not None
            raise InconsistentError("no model has any weight" if is_weighted else SEE_CONFLICT)
        return total

    def marginals(self) -> Assignment[Any]:
        shown, weighing = self._kept.shown, self._conditioned()
        inner = weighing.marginals(np.fromiter(shown.values(), np.int32), self._budget)
        factor = self._scaled(1, ())
        found = {name: each * factor for name, each in zip(shown, inner, strict=True)}
        found |= {name: self.total([(name, True)]) for name in self._strangers}
        return Assignment((name, found[name]) for name in self._over or found)

    def sample(self, count: int, seed: int) -> Iterator[Assignment[bool]]:
        shown, weighing, random = self._kept.shown, self._conditioned(), Random(seed)
        variables = np.fromiter(shown.values(), np.int32)
        at_once, done = 1 + _VALUES_AT_ONCE // (1 + self._kept.snapshot.num_vars), 0
        announce("models drawn", lambda: done, count)
        while done < count:
            for row in weighing.sample(variables, min(at_once, count - done), random, self._budget):
                self._budget.check()
                model = Assignment(zip(shown, row.tolist(), strict=True))
                for name in self._strangers:
                    chance = Fraction(
                        self._own_weight(name, [(name, True)]), self._own_weight(name, ())
                    )
                    model[name] = random.randrange(chance.denominator) < chance.numerator
                done += 1
                yield model

    def _conditioned(self) -> Weighing:
        if any(min(pair) < 0 for pair in self._weights.values()):
            raise ArgumentError("a negative weight allows only the total")
        self.require_some()
        assert self._weighing is not None
        return self._weighing.under(self._given, self._budget)

    def _literal(self, literal: NamedLiteral) -> int:
        return self._kept.shown[literal[0]] * (1 if literal[1] else -1)

    def _weighed(self) -> Weighing | None:
        """Each symbol's weights are scaled to whole numbers."""
        kept, budget, weights = self._kept, self._budget, self._weights
        if not kept.compiled:
            shown = np.fromiter(kept.shown.values(), np.int32)
            is_whole = len(kept.shown) == len(kept.snapshot.variables)
            kept.compiled.append(compile_formula(kept.snapshot.formula(), shown, is_whole, budget))
        if kept.compiled[0] is None:
            return None
        earlier = kept.weighings.get(bool(weights))
        if earlier is None or earlier[0] != weights:
            whole = {
                self._literal((name, value)): int(pair[value] * _scale(pair))
                for name, pair in budget.paced(weights.items())
                for value in (False, True)
                if name in kept.shown
            }
            earlier = kept.weighings[bool(weights)] = (
                dict(weights),
                kept.compiled[0].weighed(whole, budget),
            )
        return earlier[1]

    def _scaled(self, inner: int, also: Sequence[NamedLiteral]) -> int | Fraction:
        total = inner * prod(self._own_weight(name, also) for name in self._strangers)
        scales = [_scale(pair) for name, pair in self._weights.items() if name in self._kept.shown]
        return Fraction(total, product(scales)) if self._weights else total

    def _own_weight(self, name: str, also: Sequence[NamedLiteral]) -> int | Fraction:
        pair = self._weights.get(name, (1, 1))
        return sum(pair[value] for value in self._strangers[name] if (name, not value) not in also)


def probability(session: Session, budget: Budget, query: Sentence, weights: Weights) -> Fraction:
    """A conjunction or a disjunction of literals only conditions the circuit."""
    models = Models(session, budget, None, weights)
    total = models.require_some()
    for is_denied in (False, True):
        cube = cube_of(~query if is_denied else query)
        if cube is not None and all(models.has(name) for name, _ in cube):
            share = Fraction(models.total(cube), total)
            return 1 - share if is_denied else share
    fresh = [name for name in query.symbols if not models.has(name)]
    total *= prod(sum(weights.get(name, (1, 1))) for name in fresh)
    return Fraction(Models(session, budget, None, weights, query).total(), total)


def cube_of(sentence: Sentence) -> list[NamedLiteral] | None:
    parts = [part for part in conjuncts(sentence) if part != (TRUE, True)]
    literals = [(part.name, value) for part, value in parts if type(part) is Symbol]
    return literals if len(literals) == len(parts) else None


def _kept(
    engine: Engine, budget: Budget, built_in: tuple[Sentence, ...], over: tuple[str, ...] | None
) -> _Kept:
    key = built_in, over
    slot = _Kept, key == ((), None)
    kept: _Kept | None = engine.told_memo.get(slot)
    if kept is None or kept.key != key:
        engine.prepare([Entry(sentence, assumed=True) for sentence in built_in], budget)
        snapshot = Snapshot.of_engine(engine, budget)
        known = snapshot.variables
        shown = known if over is None else {name: known[name] for name in over if name in known}
        kept = engine.told_memo[slot] = _Kept(key, snapshot, shown)
    return kept


def _scale(pair: tuple[Fraction, Fraction]) -> int:
    return lcm(pair[0].denominator, pair[1].denominator)
