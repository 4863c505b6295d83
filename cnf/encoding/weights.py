"""Encodes "the weights of the true literals come to at least so much".

A decision diagram lets unit propagation see all that the bound forces (Abío et al., 2012), but it
can grow with the bound. Past a limit the weights are added up in binary, which grows only with
their digits, and propagates much less.
"""

from __future__ import annotations

from bisect import bisect, insort
from collections.abc import Sequence
from itertools import accumulate
from math import gcd, inf
from typing import TYPE_CHECKING

from cnf.encoding.cardinality import span_literal
from cnf.encoding.flat import ALWAYS
from cnf.encoding.sums import sum_literal
from cnf.errors import LimitError
from cnf.support.limits import MAX_ADDER_BITS
from cnf.support.trampoline import Call, unwind

if TYPE_CHECKING:
    from cnf.encoding.kernel import Circuit

MOST_DIAGRAM_NODES = 20_000

Term = tuple[int, int]  # a weight and a literal
# A node of the diagram: the interval of bounds that it stands for, and its number.
_Node = tuple[float, float, int]
_FALSE, _TRUE = 0, 1


class _TooLargeError(Exception):
    pass


def weighted_literal(
    circuit: Circuit, literals: list[int], units: Sequence[int], fewest: int, most: int
) -> int:
    """A literal that holds just when the sum is within the span."""
    terms = sorted(
        (each for each in zip(units, literals, strict=True) if each[0]), key=lambda each: -each[0]
    )
    return circuit.all_of((_at_least(circuit, terms, fewest), -_at_least(circuit, terms, most + 1)))


def _at_least(circuit: Circuit, terms: list[Term], bound: int) -> int:
    if not 0 < bound <= sum(weight for weight, _ in terms):
        return ALWAYS if bound <= 0 else -ALWAYS
    if circuit.keep_sums:
        return sum_literal(circuit, terms, bound)
    divisor = gcd(*(min(weight, bound) for weight, _ in terms))
    weights = [min(weight, bound) // divisor for weight, _ in terms]
    literals = [each for _, each in terms]
    bound = -(-bound // divisor)
    if weights[0] == 1:
        return span_literal(circuit, literals, bound, len(literals))
    try:
        nodes, root = _diagram(weights, bound)
    except _TooLargeError:
        return _by_adding(circuit, weights, literals, bound)
    gates = [-ALWAYS, ALWAYS]
    for index, without, with_it in nodes:
        gates.append(
            circuit.any_of((gates[without], circuit.all_of((literals[index], gates[with_it]))))
        )
    return gates[root]


def _diagram(weights: list[int], bound: int) -> tuple[list[tuple[int, int, int]], int]:
    """Nodes of an index and two children, numbered from 2, and the root."""
    rests = [*accumulate(reversed(weights), initial=0)][::-1]
    levels: list[list[_Node]] = [[(-inf, 0, _TRUE), (rest + 1, inf, _FALSE)] for rest in rests]
    nodes: list[tuple[int, int, int]] = []
    work = 0

    def node_for(index: int, wanted: int) -> Call[_Node]:
        nonlocal work
        known = levels[index][bisect(levels[index], (wanted, inf, 2)) - 1]
        if wanted <= known[1]:
            return known
        work += 1
        if work > MOST_DIAGRAM_NODES:
            raise _TooLargeError
        weight = weights[index]
        without = yield node_for(index + 1, wanted)
        with_it = yield node_for(index + 1, wanted - weight)
        if without[2] != with_it[2]:
            nodes.append((index, without[2], with_it[2]))
        number = len(nodes) + 1 if without[2] != with_it[2] else without[2]
        found = (
            max(without[0], _plus(with_it[0], weight)),
            min(without[1], _plus(with_it[1], weight)),
            number,
        )
        insort(levels[index], found)
        return found

    root = unwind(node_for(0, bound))[2]
    return nodes, root


def _plus(end: float, weight: int) -> float:
    """A weight may be too large for a float."""
    return end if isinstance(end, float) else end + weight


def _by_adding(circuit: Circuit, weights: list[int], literals: list[int], bound: int) -> int:
    """A chain of binary adders.

    Constraints over the same terms share their partial sums. Each partial sum is compared with the
    bound, so that propagation finds an excess before the later terms are assigned.
    """
    width = bound.bit_length()
    if len(weights) * width > MAX_ADDER_BITS:
        raise LimitError(
            f"{len(weights):,} weights with a bound of {width:,} bits are past the limit of "
            f"{MAX_ADDER_BITS:,} for their product"
        )
    digits = [-ALWAYS] * width
    reached: list[int] = []
    for weight, literal in zip(weights, literals, strict=True):
        carry = -ALWAYS
        for index, digit in enumerate(digits):
            added = literal if weight >> index & 1 else -ALWAYS
            half = circuit.differ(digit, added)
            digits[index] = circuit.differ(half, carry)
            carry = circuit.any_of((circuit.all_of((digit, added)), circuit.all_of((half, carry))))
        reached += carry, _reaches(circuit, digits, bound)
    return circuit.any_of(reached)


def _reaches(circuit: Circuit, digits: list[int], bound: int) -> int:
    so_far = ALWAYS  # of the lower digits
    for index, digit in enumerate(digits):
        so_far = (circuit.all_of if bound >> index & 1 else circuit.any_of)((digit, so_far))
    return so_far
