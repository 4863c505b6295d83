"""A gate as the two inequalities that the solver propagates."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from operator import itemgetter

from cnf.linear import LinearGate

_DIGIT_BITS = 62  # as in `wide.pxd`

# The literals; the greatest slack and then the weights, as digits; and the digits in a number.
Packed = tuple[bytes, bytes, int]


def inequalities_of(gate: LinearGate, num_vars: int) -> tuple[Packed, Packed]:
    """One says that the output implies the bound, and the other says the converse."""
    output, literals, weights, bound = gate
    variables = {abs(output), *map(abs, literals)}
    if len(variables) <= len(literals) or 0 in variables or max(variables) > num_vars:
        raise ValueError("a gate's variables must be distinct, and within the number of variables")
    total = sum(weights)
    if not 0 < bound <= total or min(weights) <= 0:
        raise ValueError("a gate's weights must be positive, and its bound within their sum")
    terms = sorted(zip(weights, literals, strict=True), key=itemgetter(0), reverse=True)
    negated = ((weight, -literal) for weight, literal in terms)
    return _packed(-output, terms, bound), _packed(output, negated, total - bound + 1)


def _packed(unless: int, terms: Iterable[tuple[int, int]], bound: int) -> Packed:
    """`unless` comes first, and weighs as much as the bound. No weight needs to be greater."""
    literals, weights = [unless], [bound]
    for weight, literal in terms:
        literals.append(literal)
        weights.append(min(weight, bound))
    total = sum(weights)
    digits, width = [total - bound, *weights], total.bit_length() // _DIGIT_BITS + 1
    if width > 1:
        shifts, mask = range(0, width * _DIGIT_BITS, _DIGIT_BITS)[::-1], 2**_DIGIT_BITS - 1
        digits = [number >> shift & mask for number in digits for shift in shifts]
    return array("i", literals).tobytes(), array("q", digits).tobytes(), width
