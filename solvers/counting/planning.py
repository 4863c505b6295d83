"""Turns a circuit into the steps that evaluate it over polynomials in its sums.

Only the nodes above a variable of some sum become steps. The others keep their plain values. A plan
does not depend on the weights of literals, and its cost is bounded before any of it is run.

In a projection, a part of the circuit may have only hidden variables. It counts once, with the
values that help most to keep the sums within their bounds: if any values do, those do.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from heapq import heapify, heappop, heappush
from math import log2
from typing import NamedTuple

from cnf.support.trampoline import Call, unwind
from solvers.budget import Budget, measure
from solvers.counting.compiler import DecisionDnnf
from solvers.counting.steps import FALSE_NODE, ONE, STEP_COST, TRUE_NODE, Algebra, Span, Spans, Step
from solvers.counting.sums import Sum


class Plan(NamedTuple):
    steps: list[Step]  # each after its factors; the last is the root, where no sum is open
    bounds: list[list[int]]  # by sum
    cost: int


class _NoPlanError(Exception):
    pass


def plan_count(
    circuit: DecisionDnnf,
    sums: Sequence[Sum],
    leaf_of: Callable[[int], int],
    hidden: Iterable[int],
    most_cost: int,
    budget: Budget,
) -> Plan | None:
    """None if planning alone would cost more than `most_cost`, or no hidden values are best.

    `leaf_of` gives the node of a literal of the sums, which is true or false if it is fixed.
    `hidden` has the circuit's variables that are in the sums and are projected away.
    """
    hidden_leaves = {2 * variable + sign for variable in hidden for sign in (0, 1)}
    directions = {2 * index: _direction(each, leaf_of) for index, each in enumerate(sums)}
    planner = _Planner(Algebra(sums), hidden_leaves, directions, most_cost, budget)
    try:
        steps = _in_order(planner.root(circuit, _leaf_spans(sums, leaf_of, budget)), budget)
    except _NoPlanError:
        return None
    cost = sum(STEP_COST + step.pairs() for step in steps)
    return Plan(steps, planner.algebra.bounds, cost)


def _direction(each: Sum, leaf_of: Callable[[int], int]) -> int:
    """1 if the sum has only to reach its bounds, -1 if only to stay below them, and otherwise 0."""
    leaves = set(map(leaf_of, each.outputs))
    return (leaves == {TRUE_NODE}) - (leaves == {FALSE_NODE})


def _leaf_spans(
    sums: Sequence[Sum], leaf_of: Callable[[int], int], budget: Budget
) -> dict[int, Spans]:
    leaves: dict[int, Spans] = defaultdict(dict)
    for index, each in enumerate(sums):
        budget.check()
        bits = [(output, 1 << at) for at, output in enumerate(each.outputs)]
        for dimension, terms in enumerate((each.terms, bits), 2 * index):
            for literal, weight in terms:
                for leaf, added in ((leaf_of(literal), weight), (leaf_of(-literal), 0)):
                    value, _, covered = leaves[leaf].get(dimension, (0, 0, 0))
                    leaves[leaf][dimension] = Span(value + added, value + added, covered + weight)
    return leaves


class _Planner:
    def __init__(
        self,
        algebra: Algebra,
        hidden: set[int],
        directions: dict[int, int],
        most_cost: int,
        budget: Budget,
    ) -> None:
        self._hidden, self._directions = hidden, directions
        self.algebra, self._most_cost, self._budget = algebra, most_cost, budget

    def root(self, circuit: DecisionDnnf, leaves: dict[int, Spans]) -> Step:
        algebra = self.algebra
        fixed = leaves.pop(TRUE_NODE, {})
        leaves.pop(FALSE_NODE, None)
        steps = {
            leaf: algebra.monomial([spans], [leaf])
            for leaf, spans in self._budget.paced(leaves.items())
        }
        above = circuit.ancestors(leaves)
        self._check(len(above) * STEP_COST)
        measure("nodes planned", steps.__len__, len(steps) + len(above))

        def factors_of(nodes: Sequence[int]) -> list[Step]:
            plain = [node for node in nodes if node not in steps]
            factors = [steps[node] for node in nodes if node in steps]
            return [*factors, algebra.monomial([], plain)] if plain else factors

        # The root's factors are taken together with the fixed literals, which may close their sums.
        is_sum, top = circuit.node(circuit.root)
        top = [circuit.root] if is_sum or not top else top
        for node in above:
            self._check()
            is_sum, children = circuit.node(node)
            if self._hidden.issuperset(children):
                self._hidden.add(node)
                parts = [steps[child] for child in children]
                steps[node] = self._best(*parts) if is_sum else self._joined(parts)
            elif is_sum:
                steps[node] = algebra.plus([steps[child] for child in children])
            elif node != circuit.root:
                steps[node] = self._product(factors_of(children))
        constants = [algebra.monomial([{dimension: span}], []) for dimension, span in fixed.items()]
        return self._product([*factors_of(top), *constants])

    def _best(self, one: Step, other: Step) -> Step:
        """Of two monomials of hidden variables, the one that is at least as good for each sum."""
        if FALSE_NODE in one.nodes or FALSE_NODE in other.nodes:
            return other if FALSE_NODE in one.nodes else one
        signs = {
            self._directions.get(dimension, 0)
            * (1 if span.low > other.spans[dimension].low else -1)
            for dimension, span in one.spans.items()
            if span.low != other.spans[dimension].low
        }
        if 0 in signs or len(signs) > 1:
            raise _NoPlanError
        return one if 1 in signs else other

    def _joined(self, monomials: list[Step]) -> Step:
        nodes = [node for step in monomials for node in step.nodes]
        return self.algebra.monomial([step.spans for step in monomials], nodes)

    def _product(self, factors: list[Step]) -> Step:
        """By bucket elimination: the factors of one sum at a time, the smallest bucket first. So
        sums that are local or independent are closed before their dimensions multiply."""
        remaining = dict.fromkeys(factors)
        buckets: dict[int, dict[Step, None]] = defaultdict(dict)
        for step in factors:
            for index in step.open_sums():
                buckets[index][step] = None

        def bits(index: int) -> float:
            widths: dict[int, int] = defaultdict(lambda: 1)
            for step in buckets[index]:
                for dimension in step.axes:
                    widths[dimension] += step.length(dimension) - 1
            self.algebra.cost += 20 * len(buckets[index])
            self._check()
            return sum(map(log2, widths.values()))

        heap = [(bits(index), index) for index in buckets]
        heapify(heap)
        while heap:
            earlier, index = heappop(heap)
            if (now := bits(index)) > earlier:
                heappush(heap, (now, index))
                continue
            members = list(buckets[index])
            if len(members) > 1:
                for step in members:
                    del remaining[step]
                    for other in step.open_sums():
                        del buckets[other][step]
                merged = self._chain(members)
                remaining[merged] = None
                for other in merged.open_sums():
                    buckets[other][merged] = None
        return self._chain(list(remaining))

    def _chain(self, factors: list[Step]) -> Step:
        """The factor that is dearest to multiply by comes first. Then come the large weights, while
        there are few terms, and last the small ones, when few values can still matter."""
        single = [step for step in factors if not step.products]
        others = sorted((step for step in factors if step.products), key=lambda step: step.terms)
        if len(single) > 1:
            single = [self._joined(single)]
        # Factors of one term go into the smallest of the others.
        few = 1 + sum(step.terms == 1 for step in others)
        others[:few] = [reduce(self._times, [*single, *others[:few]], ONE)]
        others.sort(key=lambda step: -(step.size // step.terms.bit_length()))
        first = max(others, key=Step.passes)
        others.remove(first)
        return reduce(self._times, others, first)

    def _times(self, one: Step, other: Step) -> Step:
        return unwind(self._distributed(*sorted((one, other), key=Step.passes, reverse=True)))

    def _distributed(self, large: Step, small: Step) -> Call[Step]:
        """Multiplies by the parts of `small` in turn, where that is less work than by its terms."""
        self._check()
        by_parts = small.unfolded * (2 * large.terms + STEP_COST)
        if not small.products or large.terms * small.terms <= by_parts:
            return self.algebra.times(large, small)
        parts = []
        for one, other in small.products:
            part = yield self._distributed(large, one)
            parts.append((yield self._distributed(part, other)))
        return self.algebra.plus(parts)

    def _check(self, foreseen: int = 0) -> None:
        self._budget.check()
        if self.algebra.cost + foreseen > self._most_cost:
            raise _NoPlanError


def _in_order(root: Step, budget: Budget) -> list[Step]:
    """The steps that the root needs, depth first, so that few tables are needed at once."""
    done: dict[Step, None] = {}
    stack = [root]
    while stack:
        budget.check()
        missing = [each for pair in stack[-1].products for each in pair if each not in done]
        if missing:
            stack += reversed(missing)
        else:
            done[stack.pop()] = None
    return list(done)
