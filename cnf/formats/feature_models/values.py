"""The numbers in a feature model as Python values, with no digit lost."""

from __future__ import annotations

import math
from decimal import Decimal, InvalidOperation

from cnf.errors import ArgumentError, shorten
from cnf.feature import LongDecimal

_MOST_DIGITS = 4000  # as many as `cnf.text.numbers.exact` takes


def read_integer(text: str) -> int:
    """Raises ArgumentError, for the caller to add a location. So does `read_decimal`."""
    number = _parsed(text)
    if any(mark in text for mark in ".eE"):
        raise ArgumentError(f"{shorten(repr(text))} is no whole number")
    return int(number)


def read_decimal(text: str) -> float:
    """A float whose `str` is the same number as the text."""
    number = _parsed(text)
    nearest = float(number)
    if Decimal(repr(nearest)) == number:
        return nearest
    if math.isinf(nearest) or not nearest:
        raise ArgumentError(f"the size of a decimal is 1e-308 to 1e308, not {shorten(text, 30)}")
    return LongDecimal(str(number))


def is_same_value(one: object, other: object) -> bool:
    """Unlike `==`, it tells true from 1, and sees every digit of a decimal."""
    if all(type(each) in (int, float, LongDecimal) for each in (one, other)):
        return Decimal(str(one)) == Decimal(str(other))
    return repr(one) == repr(other)


def _parsed(text: str) -> Decimal:
    if len(text) > _MOST_DIGITS and sum(map(str.isdigit, text)) > _MOST_DIGITS:
        raise ArgumentError(f"this number is too long: the limit is {_MOST_DIGITS:,} digits")
    try:
        number = Decimal(text)
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise ArgumentError(f"{shorten(repr(text))} is no number that can be read")
    return number
