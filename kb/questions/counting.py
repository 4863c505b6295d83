"""Counts, chances and samples, all read off one circuit of the models.

The circuit of the told sentences is cached until they change. Assumed literals only condition it.
Any other assumption needs a circuit of its own, and so does a projection: the latest is cached too.
The plain count of a projection may come from a smaller circuit, of which only the total is kept.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm, log10
from random import Random
from typing import Any, NamedTuple

import numpy as np

from cnf.entry import Entry
from cnf.errors import ArgumentError, InconsistentError, LimitError
from cnf.formula import Literals
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import TRUE, NamedLiteral, Sentence, Symbol
from cnf.support.caching import cached_property
from cnf.support.limits import MAX_WEIGHT_DIGITS
from cnf.support.progress import announce
from cnf.text.numbers import as_result
from kb.engine.engine import Engine
from kb.engine.session import Session
from kb.engine.snapshot import Snapshot
from kb.questions.lowest_terms import reduced
from kb.results.answer import SEE_CONFLICT, Assignment
from kb.results.count import NoWeightError
from solvers.budget import Budget
from solvers.counting import Compiled, WeightedCounter, compile_formula, compile_support
from solvers.counting.compiler import product

# For false and for true.
Weights = Mapping[str, tuple[Fraction, Fraction]]

_VALUES_AT_ONCE = 500_000


class _IntegerWeights(NamedTuple):
    """A symbol's weights, multiplied by `scale` to make them integers."""

    false: int
    true: int
    scale: int


_UNWEIGHTED = _IntegerWeights(1, 1, 1)


@dataclass
class _CachedCircuit:
    """A circuit, which is made outside the lock by whoever needs it first."""

    key: object
    snapshot: Snapshot
    shown: Mapping[str, int]
    compiled: list[Compiled | None] = field(default_factory=list)
    # Plain, weighted.
    counters: dict[bool, tuple[Weights, WeightedCounter]] = field(default_factory=dict)
    plain_total: int | None = None

    @property
    def is_whole(self) -> bool:
        return len(self.shown) == len(self.snapshot.variables)

    def variables(self) -> Literals:
        return np.fromiter(self.shown.values(), np.int32)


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
        self.budget = budget
        assumed = [*(entry.sentence for entry in session.assumed.get()), also]
        literals = [each for sentence in assumed for each in cube_of(sentence) or ()]
        is_cube = all(cube_of(sentence) is not None for sentence in assumed)
        if not is_cube or (over is not None and not {name for name, _ in literals} <= {*over}):
            literals, built_in = [], tuple(assumed)
        else:
            built_in = ()
        cached = self._cached = session.consult(
            _cached, budget, built_in, None if over is None else tuple(over)
        )
        self.over = over
        self._weights = weights or {}
        # A symbol that the circuit lacks is in no sentence. Only assumptions limit its values.
        mentioned = [*(over or ()), *(name for name, _ in literals)]
        self._query_only = {name: {False, True} for name in mentioned if name not in cached.shown}
        self._given = [self._literal(each) for each in literals if each[0] in cached.shown]
        for name, value in literals:
            self._query_only.get(name, set()).discard(not value)
        self._integers = _as_integers(
            {n: w for n, w in self._weights.items() if self.has(n)}, budget
        )

    def total(self) -> int | Fraction:
        cached = self._cached
        if not (cached.is_whole or self._weights or self._given):
            if cached.plain_total is None and not cached.compiled:
                self._compile_support()
            if cached.plain_total is not None:
                return as_result(cached.plain_total * self._query_only_weight(()))
        return self._unscaled([self.weight()])[0]

    def weight(self, also: Sequence[NamedLiteral] = ()) -> int:
        """The weight of the models in which `also` holds, times the scale of each symbol."""
        if self._counter is None:
            return 0
        given = [
            *self._given,
            *(self._literal(each) for each in also if each[0] in self._cached.shown),
        ]
        return self._counter.total(given, self.budget) * self._query_only_weight(also)

    def scale_beyond(self, other: Models) -> int:
        return product([each.scale for name, each in self._integers.items() if not other.has(name)])

    def has(self, name: str) -> bool:
        return name in self._cached.shown or name in self._query_only

    def require_some(self) -> int:
        weight = self.weight()
        if not weight:
            compiled = self._cached.compiled[0]
            if self._weights and compiled is not None and compiled.has_models(self.budget):
                raise NoWeightError("no model has any weight")
            raise InconsistentError(SEE_CONFLICT)
        return weight

    def marginals(self, times: int | Fraction = 1) -> Assignment[Any]:
        """Free symbols with the same count share one object."""
        shown, counter, budget = self._cached.shown, self._conditioned(), self.budget
        weights, indices = counter.marginals(self._cached.variables(), budget)
        if self._query_only:
            factor, total, shares = (
                self._query_only_weight(()),
                self.weight(),
                dict[Fraction, int](),
            )
            indices += (
                shares.setdefault(self._own_chance(name), len(weights) + len(shares))
                for name in budget.paced(self._query_only)
            )
            weights = [each * factor for each in weights]
            weights += (total // each.denominator * each.numerator for each in shares)
        distinct = self._unscaled(weights)
        distinct = distinct if times == 1 else [each * times for each in distinct]
        counts = map(distinct.__getitem__, indices)
        found = Assignment(zip([*shown, *self._query_only], counts, strict=True))
        return Assignment((name, found[name]) for name in self.over) if self.over else found

    def sample(self, count: int, seed: int) -> Iterator[Assignment[bool]]:
        """The circuit is compiled at once, and the models are drawn as they are asked for."""
        _ = self._counter
        return self._drawn(count, seed)

    def _drawn(self, count: int, seed: int) -> Iterator[Assignment[bool]]:
        shown, counter, random = self._cached.shown, self._conditioned(), Random(seed)
        variables = self._cached.variables()
        at_once, done = 1 + _VALUES_AT_ONCE // (1 + self._cached.snapshot.num_vars), 0
        announce("models drawn", lambda: done, count if count < 10**18 else None)
        while done < count:
            for row in counter.sample(variables, min(at_once, count - done), random, self.budget):
                self.budget.check()
                model = Assignment(zip(shown, row.tolist(), strict=True))
                for name in self._query_only:
                    chance = self._own_chance(name)
                    model[name] = random.randrange(chance.denominator) < chance.numerator
                done += 1
                yield model

    def _conditioned(self) -> WeightedCounter:
        if any(min(pair) < 0 for pair in self._weights.values()):
            raise ArgumentError("a negative weight allows only the total")
        self.require_some()
        assert self._counter is not None
        return self._counter.under(self._given, self.budget)

    def _literal(self, literal: NamedLiteral) -> int:
        return self._cached.shown[literal[0]] * (1 if literal[1] else -1)

    def _compile_support(self) -> None:
        """Cache the circuit if it serves every question, and otherwise only its total."""
        cached, budget = self._cached, self.budget
        formula, shown = cached.snapshot.formula(), cached.variables()
        if formula._gates:
            return
        compiled = compile_support(formula, shown, budget)
        if compiled is None or compiled.records(shown):
            cached.compiled.append(compiled)
        else:
            cached.plain_total = compiled.with_weights({}, budget).total([], budget)

    @cached_property
    def _counter(self) -> WeightedCounter | None:
        cached, budget, weights = self._cached, self.budget, self._weights
        if not cached.compiled:
            formula = cached.snapshot.formula()
            cached.compiled.append(
                compile_formula(formula, cached.variables(), cached.is_whole, budget)
            )
        if cached.compiled[0] is None:
            return None
        earlier = cached.counters.get(bool(weights))
        if earlier is None or earlier[0] != weights:
            whole = {
                self._literal((name, value)): pair[value]
                for name, pair in budget.paced(self._integers.items())
                for value in (False, True)
                if name in cached.shown
            }
            earlier = cached.counters[bool(weights)] = (
                dict(weights),
                cached.compiled[0].with_weights(whole, budget),
            )
        return earlier[1]

    def _unscaled(self, weights: list[int]) -> list[int | Fraction]:
        if not self._weights:
            return [as_result(each) for each in weights]
        self.budget.check()
        scale = product([each.scale for each in self._integers.values()])
        return [as_result(reduced(each, scale, self.budget)) for each in weights]

    def _query_only_weight(self, also: Sequence[NamedLiteral]) -> int:
        return product([self._own_weight(name, also) for name in self._query_only])

    def _own_weight(self, name: str, also: Sequence[NamedLiteral]) -> int:
        pair = self._integers.get(name, _UNWEIGHTED)
        return sum(pair[value] for value in self._query_only[name] if (name, not value) not in also)

    def _own_chance(self, name: str) -> Fraction:
        return Fraction(self._own_weight(name, [(name, True)]), self._own_weight(name, ()))


def probability(session: Session, budget: Budget, query: Sentence, weights: Weights) -> Fraction:
    """A conjunction or a disjunction of literals only conditions the circuit."""
    models = Models(session, budget, None, weights)
    total = models.require_some()
    for is_negated in (False, True):
        cube = cube_of(~query if is_negated else query)
        if cube is not None and all(models.has(name) for name, _ in cube):
            part = models.weight(cube)
            return as_result(reduced(total - part if is_negated else part, total, budget))
    # The query's own symbols are in the second count only. A prior's two weights sum to 1.
    fresh = sum(not models.has(name) and name not in weights for name in query.symbols)
    joint = Models(session, budget, None, weights, query)
    part = joint.weight() * models.scale_beyond(joint)
    return as_result(reduced(part, total * joint.scale_beyond(models) << fresh, budget))


def cube_of(sentence: Sentence) -> list[NamedLiteral] | None:
    parts = [part for part in conjuncts(sentence) if part != (TRUE, True)]
    literals = [(part.name, value) for part, value in parts if type(part) is Symbol]
    return literals if len(literals) == len(parts) else None


def _cached(
    engine: Engine, budget: Budget, built_in: tuple[Sentence, ...], over: tuple[str, ...] | None
) -> _CachedCircuit:
    key = built_in, over
    slot = _CachedCircuit, key == ((), None)
    cached: _CachedCircuit | None = engine.told_memo.get(slot)
    if cached is None or cached.key != key:
        engine.prepare([Entry(sentence, assumed=True) for sentence in built_in], budget)
        snapshot = Snapshot.of_engine(engine, budget)
        known = snapshot.variables
        shown = known if over is None else {name: known[name] for name in over if name in known}
        cached = engine.told_memo[slot] = _CachedCircuit(key, snapshot, shown)
    return cached


def _as_integers(weights: Weights, budget: Budget) -> dict[str, _IntegerWeights]:
    whole, digits = {}, 0.0
    for name, pair in weights.items():
        budget.check()
        scale = lcm(pair[0].denominator, pair[1].denominator)
        false, true = (each.numerator * (scale // each.denominator) for each in pair)
        whole[name] = _IntegerWeights(false, true, scale)
        digits += log10(max(scale, abs(false), abs(true)))
        if digits > MAX_WEIGHT_DIGITS:
            raise LimitError(
                f"the weights together are past the limit of {MAX_WEIGHT_DIGITS:,} digits"
            )
    return whole
