"""Fractions in lowest terms, within a time budget.

Python's own gcd and division take quadratic time and cannot be stopped, which comes to many
seconds for a million digits. Here they go in steps, with a check of the budget after each.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd
from numbers import Rational
from typing import Any, NamedTuple

from solvers.budget import Budget

SHORT_BITS = 100_000  # Python's own operations take some hundredths of a second at this length
STEP_BITS = 8192


@Rational.register
class _Coprime(NamedTuple):
    """`Fraction` takes the terms of a Rational as they are, and seeks no common divisor."""

    numerator: int
    denominator: int


def reduced(numerator: int, denominator: int, budget: Budget) -> Fraction:
    """The denominator is positive."""
    budget.check()
    common = _gcd(abs(numerator), denominator, budget)
    above, below = (_divmod(each, common, budget)[0] for each in (abs(numerator), denominator))
    terms: Any = _Coprime(-above if numerator < 0 else above, below)
    return Fraction(terms)


def _gcd(a: int, b: int, budget: Budget) -> int:
    """Lehmer's algorithm (Knuth, 4.5.2): Euclid's steps on the leading bits are applied to the
    whole numbers at once. Their matrix is unimodular, so the gcd is kept even if one is off."""
    while True:
        a, b = max(a, b), min(a, b)
        if not b or a.bit_length() <= SHORT_BITS:
            return gcd(a, b)
        budget.check()
        dropped = a.bit_length() - STEP_BITS
        x, y, p, q, r, s = a >> dropped, b >> dropped, 1, 0, 0, 1
        while y.bit_length() > STEP_BITS // 2 + 2:
            times, rest = divmod(x, y)
            x, y, p, q, r, s = y, rest, r, s, p - times * r, q - times * s
        if q:
            a, b = abs(p * a + q * b), abs(r * a + s * b)
        if not q or (b and a.bit_length() == dropped + STEP_BITS):
            a = _divmod(a, b, budget)[1]


def _divmod(dividend: int, divisor: int, budget: Budget) -> tuple[int, int]:
    """Long division, with digits of STEP_BITS."""
    quotient = 0
    if divisor.bit_length() > STEP_BITS:
        for shift in range(dividend.bit_length() - divisor.bit_length(), 0, -STEP_BITS):
            budget.check()
            digit, rest = divmod(dividend >> shift, divisor)
            dividend = rest << shift | dividend & (1 << shift) - 1
            quotient += digit << shift
    digit, rest = divmod(dividend, divisor)
    return quotient + digit, rest
