"""The sums of a formula's linear gates."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate, combinations
from math import comb, gcd
from typing import NamedTuple

import numpy as np

from cnf.encoding.linear import as_clauses
from cnf.formula import Formula, Literals
from cnf.linear import LinearGate
from solvers.budget import Budget

MOST_SUBSETS = 100

Terms = tuple[tuple[int, int], ...]  # each a literal and its weight


class Sum(NamedTuple):
    """Gates that compare one sum with their bounds. Each of `outputs` is a literal that holds just
    when the sum reaches the bound at the same index."""

    terms: Terms
    outputs: list[int]
    bounds: list[int]
    gates: list[LinearGate]

    def variables(self) -> list[int]:
        return [*(abs(literal) for literal, _ in self.terms), *map(abs, self.outputs)]

    def diagram_size(self) -> int:
        """An upper bound on the nodes of its decision diagram: a measure of its size as clauses."""
        weights = sorted((weight for _, weight in self.terms), reverse=True)
        total, least, most = sum(weights), min(self.bounds), max(self.bounds)
        return sum(
            min(
                min(seen, most) - max(0, least - total + seen) + 1,
                len(self.bounds) << min(index, len(weights) - index, 64),
            )
            for index, seen in enumerate(accumulate(weights), 1)
        )


def needed_gates(formula: Formula, shown: Literals, budget: Budget) -> list[LinearGate]:
    """Without the gates whose outputs nothing mentions, which cannot change a count."""
    is_mentioned = np.zeros(formula.num_vars + 1, np.bool_)
    is_mentioned[np.abs(formula.literals)] = is_mentioned[shown] = True
    unused = {gate.output: gate for gate in formula._gates}
    needed = [unused.pop(output) for output in list(unused) if is_mentioned[output]]
    for gate in needed:
        budget.check()
        needed += [unused.pop(each) for each in map(abs, gate.literals) if each in unused]
    return sorted(needed)


def determined_variables(gates: Sequence[LinearGate], shown: Literals, budget: Budget) -> set[int]:
    """The shown variables, and the outputs of gates whose inputs are among these."""
    known = set(shown.tolist())
    for gate in budget.paced(gates):
        if known.issuperset(map(abs, gate.literals)):
            known.add(gate.output)
    return known


def has_few_subsets(gate: LinearGate) -> bool:
    size = len(gate.literals)
    return (
        size < MOST_SUBSETS
        and max(gate.weights) == 1
        and comb(size + 1, gate.bound) <= MOST_SUBSETS
    )


def encoded(formula: Formula, gates: Sequence[LinearGate], budget: Budget) -> Formula:
    """The formula's clauses, with those of these gates. A short count needs no new variable."""
    flat, others = array("i"), []
    for gate in budget.paced(gates):
        if not has_few_subsets(gate):
            others.append(gate)
            continue
        for subset in combinations(gate.literals, gate.bound):
            flat.extend([gate.output, *(-each for each in subset), 0])
        for subset in combinations(gate.literals, len(gate.literals) - gate.bound + 1):
            flat.extend([-gate.output, *subset, 0])
    clauses = np.concatenate([formula.literals, np.array(flat, np.int32)])
    return as_clauses(Formula._from_flat(clauses, formula.num_vars, gates=others), budget.check)


def sums_of(gates: Sequence[LinearGate], budget: Budget) -> list[Sum]:
    """Gates share a sum if their terms differ only in order, in scale, or by negating all."""
    sums: dict[Terms, Sum] = {}
    for gate in gates:
        budget.check()
        divisor = gcd(*gate.weights)
        weights = [weight // divisor for weight in gate.weights]
        terms = sorted(zip(gate.literals, weights, strict=True), key=lambda term: abs(term[0]))
        output, bound = gate.output, -(-gate.bound // divisor)
        if terms[0][0] < 0:
            terms = [(-literal, weight) for literal, weight in terms]
            output, bound = -output, sum(weights) - bound + 1
        shared = sums.setdefault(tuple(terms), Sum(tuple(terms), [], [], []))
        shared.outputs.append(output)
        shared.bounds.append(bound)
        shared.gates.append(gate)
    return list(sums.values())
