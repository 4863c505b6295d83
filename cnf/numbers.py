"""Numbers as users give them, made exact."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from cnf.errors import ArgumentError, ArgumentTypeError, shorten

_TEXT = (
    r"[-+]?(?:(?:[0-9]{1,4000}\.?[0-9]{0,4000}|\.[0-9]{1,4000})(?:[eE][-+]?[0-9]{1,4})?"
    r"|[0-9]{1,4000}/0*[1-9][0-9]{0,4000})"
)


def exact(value: object, what: str) -> Fraction:
    """A float is taken as its shortest decimal, so 0.1 is a tenth."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise ArgumentTypeError(f"{what} is a number, not {type(value).__name__}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    if not re.fullmatch(_TEXT, text):
        raise ArgumentError(
            f"{what} is a finite number of at most 4,000 digits, not {shorten(text) or 'nothing'}"
        )
    return Fraction(text) if "/" in text else Fraction(Decimal(text))


def plain(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number


def spell_number(number: int | Fraction) -> str:
    """In full: as a decimal if that ends, or else as a fraction."""
    rest, places = number.denominator, 0
    twos = (rest & -rest).bit_length() - 1
    rest >>= twos
    while not rest % 5:
        rest, places = rest // 5, places + 1
    if rest > 1:
        return f"{_digits(number.numerator)}/{_digits(number.denominator)}"
    places = max(places, twos)
    digits = _digits(abs(number.numerator) * 10**places // number.denominator).rjust(
        places + 1, "0"
    )
    return "-" * (number < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def _digits(number: int) -> str:
    """str() refuses an int of thousands of digits."""
    return f"{Decimal(number):f}"
