"""Checks a gate, and packs its two inequalities for `store.pxd`."""

from __future__ import annotations

from array import array

from cnf.linear import LinearGate

_DIGIT_BITS = 62  # as in `wide.pxd`

# The literals; the greatest slack and then the weights, as digits; and the digits in a number.
Packed = tuple[bytes, bytes, int]


def inequalities_of(gate: LinearGate, num_vars: int) -> tuple[Packed, Packed]:
    output, literals, weights, bound = gate
    variables = {abs(output), *map(abs, literals)}
    if len(variables) <= len(literals) or 0 in variables or max(variables) > num_vars:
        raise ValueError("a gate's variables must be distinct, and within the number of variables")
    if not 0 < bound <= sum(weights) or min(weights) <= 0:
        raise ValueError("a gate's weights must be positive, and its bound within their sum")
    first, second = gate.inequalities()
    return _packed(*first), _packed(*second)


def _packed(terms: list[tuple[int, int]], bound: int) -> Packed:
    weights, literals = zip(*terms, strict=True)
    total = sum(weights)
    digits, width = [total - bound, *weights], total.bit_length() // _DIGIT_BITS + 1
    if width > 1:
        shifts, mask = range(0, width * _DIGIT_BITS, _DIGIT_BITS)[::-1], 2**_DIGIT_BITS - 1
        digits = [number >> shift & mask for number in digits for shift in shifts]
    return array("i", literals).tobytes(), array("q", digits).tobytes(), width
