"""The steps of a count that carries sums. Each stands for a polynomial in the sums that are open.

Sum number s has two dimensions: 2s is its value so far, and 2s + 1 has a bit for each of its true
outputs. A sum is open in a step that covers some of its variables. The step that covers the last of
them closes it: it keeps the terms in which the outputs are right, and drops both dimensions.

Values that no bound can tell apart are merged: those at or above the highest bound, and those that
cannot reach the lowest even with all the weight that is still to come.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple

from solvers.counting.sums import Sum

# The work of a step, besides its pairs of terms, in units of one pair.
STEP_COST = 2500
_WIDE = 2**61
FALSE_NODE, TRUE_NODE = 0, 1  # as in the circuit


class Span(NamedTuple):
    """The values of a dimension lie from `low` to `high`. `covered` is the weight seen so far."""

    low: int
    high: int
    covered: int


Spans = dict[int, Span]
NO_SPAN = Span(0, 0, 0)


class Step:
    """A sum of `products` of earlier steps. Without any it is a monomial, whose coefficient is the
    product of the circuit's `nodes`.

    A term's key is its values along `axes`, less their lows, as one mixed-radix number.
    """

    __slots__ = ("axes", "is_wide", "nodes", "products", "size", "spans", "terms", "unfolded")

    def __init__(
        self,
        spans: Spans,
        ranges: Sequence[int],
        products: Sequence[tuple[Step, Step]] = (),
        nodes: Sequence[int] = (),
    ) -> None:
        self.spans, self.products, self.nodes = spans, products, nodes
        varying = (dimension for dimension, span in spans.items() if span.low < span.high)
        # The longest axis is last, where numpy's loops are quickest.
        self.axes = sorted(varying, key=lambda dimension: (ranges[dimension], dimension))
        self.size: int = prod(map(self.length, self.axes))
        self.is_wide = self.size >= _WIDE or any(ranges[each] >= _WIDE for each in spans)
        self.terms: int = min(self.size, self.pairs() or 1)  # at most
        # How many passes over another polynomial it takes to multiply that by this, part by part.
        self.unfolded: int = sum(one.passes() + other.passes() for one, other in products) or 1

    def length(self, dimension: int) -> int:
        low, high, _ = self.spans.get(dimension, NO_SPAN)
        return high - low + 1

    def pairs(self) -> int:
        return sum(one.terms * other.terms for one, other in self.products)

    def passes(self) -> int:
        return min(self.terms, self.unfolded)

    def open_sums(self) -> set[int]:
        return {dimension // 2 for dimension in self.spans}


ONE = Step({}, ())


class Algebra:
    """Makes steps over the given sums. `cost` estimates the work of making them."""

    def __init__(self, sums: Sequence[Sum]) -> None:
        self.bounds = [each.bounds for each in sums]
        self.ranges: list[int] = []  # by dimension: its weight in all
        for each in sums:
            self.ranges += sum(weight for _, weight in each.terms), 2 ** len(each.outputs) - 1
        self.cost = 0

    def monomial(self, parts: Iterable[Spans], nodes: Sequence[int]) -> Step:
        spans = _added(parts)
        for index in self._complete(spans):
            value, outputs = spans[2 * index].low, spans[2 * index + 1].low
            if outputs != sum((value >= b) << at for at, b in enumerate(self.bounds[index])):
                nodes = [FALSE_NODE]
        return self._step(self._settled(spans), nodes=nodes)

    def times(self, one: Step, other: Step) -> Step:
        if one is ONE or other is ONE:
            return other if one is ONE else one
        return self._step(self._settled(_added([one.spans, other.spans])), [(one, other)])

    def plus(self, steps: Sequence[Step]) -> Step:
        """They cover the same variables."""
        if len(steps) == 1:
            return steps[0]
        spans = {
            dimension: Span(
                min(step.spans[dimension].low for step in steps),
                max(step.spans[dimension].high for step in steps),
                span.covered,
            )
            for dimension, span in steps[0].spans.items()
        }
        products = [each.products[0] if len(each.products) == 1 else (each, ONE) for each in steps]
        return self._step(spans, products)

    def _step(
        self, spans: Spans, products: Sequence[tuple[Step, Step]] = (), nodes: Sequence[int] = ()
    ) -> Step:
        self.cost += STEP_COST // 4 + 100 * len(spans)
        return Step(spans, self.ranges, products, nodes)

    def _complete(self, spans: Spans) -> set[int]:
        full = {each for each, span in spans.items() if span.covered == self.ranges[each]}
        return {each // 2 for each in full if each ^ 1 in full}

    def _settled(self, spans: Spans) -> Spans:
        """Without the sums that are complete, and with the others cut to what matters."""
        for index in self._complete(spans):
            del spans[2 * index], spans[2 * index + 1]
        for dimension, (low, high, covered) in spans.items():
            if dimension % 2 == 0:
                bounds = self.bounds[dimension // 2]
                floor, cap = min(bounds) - 1 - (self.ranges[dimension] - covered), max(bounds)
                low, high = (min(max(end, floor), cap) for end in (low, high))
                spans[dimension] = Span(low, high, covered)
        return spans


def _added(parts: Iterable[Spans]) -> Spans:
    spans: Spans = {}
    for part in parts:
        for dimension, (low, high, covered) in part.items():
            old = spans.get(dimension, NO_SPAN)
            spans[dimension] = Span(old.low + low, old.high + high, old.covered + covered)
    return spans
