"""Numbers as users give them, made exact, and their digits.

Python's `str` and `int` refuse more than 4,300 digits, so text goes through `Decimal` here.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import cache
from math import lcm, log
from numbers import Rational, Real
from typing import Any, overload

from cnf.errors import ArgumentError, ArgumentTypeError, LimitError, shorten
from cnf.support.limits import MAX_DENOMINATOR_DIGITS

_TEXT = (
    r"[-+]?(?:(?:[0-9]{1,4000}(?:\.[0-9]{0,4000})?|[0-9]{1,8000}|\.[0-9]{1,4000})"
    r"(?:[eE][-+]?[0-9]{1,4})?|[0-9]{1,4000}/0*[1-9][0-9]{0,4000})"
)
_UNPRINTABLE = 10**4300  # the least that `str` refuses
# `Decimal` takes quadratic time for an int, so a longer one is converted by halves.
_BITS_AT_ONCE = 4096
_LEADING_BITS = 256


def exact(value: object, what: str) -> Fraction:
    """A float is taken as its shortest decimal, so 0.1 is a tenth."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise ArgumentTypeError(f"{what} is a number, not {type(value).__name__}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    if not re.fullmatch(_TEXT, text):
        raise ArgumentError(
            f"{what} is a finite number of at most 4,000 digits, with an exponent of at most "
            f"9999, not {shorten(text) or 'nothing'}"
        )
    above, _, below = text.partition("/")
    number = Fraction(Decimal(above))
    return number / int(Decimal(below)) if below else number


def common_denominator(numbers: Iterable[int | Fraction]) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        if log(common, 10) > MAX_DENOMINATOR_DIGITS:
            raise LimitError(
                f"the common denominator of these numbers is past the limit of "
                f"{MAX_DENOMINATOR_DIGITS:,} digits: round them"
            )
    return common


class _Long:
    """A result that Python would refuse to print. `str` gives every digit, and `repr` a few."""

    __slots__ = ()

    def __repr__(self: Any) -> str:
        return f"<about {rounded(self, 12)}>"

    def __str__(self: Any) -> str:
        above = _digits(self.numerator)
        return above if self.denominator == 1 else f"{above}/{_digits(self.denominator)}"


class LongInt(_Long, int):
    __slots__ = ()

    def __format__(self, spec: str) -> str:
        is_decimal = not spec.endswith(tuple("bcoxX"))
        return format(_decimal(self), spec.removesuffix("d")) if is_decimal else format(+self, spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return LongInt, (+self,)


class LongFraction(_Long, Fraction):
    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return LongFraction, (self.numerator, self.denominator)


@overload
def as_result(number: int) -> int: ...
@overload
def as_result(number: Fraction) -> Fraction: ...
def as_result(number: int | Fraction) -> int | Fraction:
    """The same number, in a form that can be printed however long it is."""
    if abs(number.numerator) < _UNPRINTABLE and number.denominator < _UNPRINTABLE:
        return number
    return LongInt(number) if isinstance(number, int) else LongFraction(number)


def plain(number: int | Fraction) -> int | Fraction:
    return as_result(number.numerator if number.denominator == 1 else number)


def spell_number(number: int | Fraction) -> str:
    """In full: as a decimal if that terminates, or else as a fraction."""
    denominator = number.denominator
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(log(denominator >> twos, 5))
    if 5**fives << twos != denominator:
        return f"{_digits(number.numerator)}/{_digits(denominator)}"
    places = max(twos, fives)
    shifted = abs(number.numerator) * 5 ** (places - fives) << places - twos
    digits = _digits(shifted).rjust(places + 1, "0")
    sign = "-" if number < 0 else ""
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def rounded(number: int | Fraction, digits: int = 17) -> str:
    """The number to so many significant digits, as valid JSON. A float could overflow."""
    above, below = map(_leading, (number.numerator, number.denominator))
    return f"{Context(digits, Emax=MAX_EMAX, Emin=MIN_EMIN).divide(above, below):g}"


def _leading(number: int) -> Decimal:
    """Exact if the number is short, and otherwise right to some 70 digits."""
    if number.bit_length() <= _BITS_AT_ONCE:
        return Decimal(number)
    context, dropped = Context(80, Emax=MAX_EMAX), number.bit_length() - _LEADING_BITS
    return context.multiply(number >> dropped, context.power(2, dropped))


def _digits(number: int) -> str:
    return f"{_decimal(number):f}"


def _decimal(number: int) -> Decimal:
    if number.bit_length() <= _BITS_AT_ONCE:
        return Decimal(number)
    half = 1 << (number.bit_length() - 1).bit_length() - 1
    high, low = _decimal(number >> half), _decimal(number & (1 << half) - 1)
    return Context(MAX_PREC, Emax=MAX_EMAX).fma(high, _power_of_two(half), low)


@cache
def _power_of_two(exponent: int) -> Decimal:
    return Context(MAX_PREC, Emax=MAX_EMAX).power(2, exponent)
