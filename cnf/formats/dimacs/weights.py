"""Literal weights and the multiplier of a count, as model counters write them in DIMACS."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import log10

from cnf.errors import ArgumentError, shorten
from cnf.text.numbers import exact, spell_number

Pair = tuple[Fraction, Fraction]  # for false and for true

MAX_MULTIPLIER_DIGITS = 100_000
_LONGEST_WEIGHT = 4000  # what `exact` reads back
_POWER = re.compile(r"(?:([^*^]+)\*)?([0-9]{1,30})(?:\*\*|\^)([-+]?[0-9]+)")
_RATIO = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


def complete_pair(name: str, false: Fraction | None, true: Fraction | None) -> Pair:
    """A literal without a weight gets 1 minus the weight of its negation."""
    if false is not None and true is not None:
        return false, true
    weight = false or true or Fraction(0)
    if not 0 <= weight <= 1:
        raise ArgumentError(
            f"one literal of {shorten(name)} has a weight that is not from 0 to 1, so the other "
            "needs a weight too"
        )
    return (1 - weight, weight) if false is None else (weight, 1 - weight)


def weight_lines(variable: int, pair: Pair) -> Iterator[str]:
    """A weight that is too long to read back is omitted if its negation implies it."""
    texts = [_spell_weight(weight) for weight in pair]
    for sign, text, opposite in zip(("-", ""), texts, reversed(texts), strict=True):
        if len(text) <= max(_LONGEST_WEIGHT, len(opposite)) or sum(pair) != 1:
            yield f"c p weight {sign}{variable} {text} 0\n"


def _spell_weight(weight: Fraction) -> str:
    text = spell_number(weight)
    if len(text) <= _LONGEST_WEIGHT or "/" in text:
        return text
    digits, exponent = f"{Decimal(text):e}".split("e")
    shortest = digits.rstrip("0") if "." in digits else digits
    return min(f"{shortest}e{exponent}", spell_ratio(weight), key=len)


def spell_ratio(number: int | Fraction) -> str:
    below = f"/{spell_number(number.denominator)}" if number.denominator > 1 else ""
    return spell_number(number.numerator) + below


def read_multiplier(words: list[str]) -> Fraction:
    """A number, a fraction or a power, such as 8, 1/4, 2**3 or 5*2^3. A closing 0 is optional."""
    is_closed = len(words) > 1 and words[-1] == "0" and words[-2][-1] not in "*^/"
    text = re.sub(r" ?([*^/]) ?", r"\1", " ".join(words[:-1] if is_closed else words))
    power = _POWER.fullmatch(text)
    if power is None:
        return _factor(text)
    factor, base = _factor(power[1] or "1"), int(power[2])
    exponent = float(power[3])
    size = log10(max(abs(factor.numerator), factor.denominator))
    _check_digits(size + abs(exponent) * log10(max(base, 2)))
    if not base and exponent < 0:
        raise ArgumentError("the multiplier divides by 0")
    return factor * Fraction(base) ** int(exponent)


def _factor(text: str) -> Fraction:
    if ratio := _RATIO.fullmatch(text):
        _check_digits(max(len(ratio[1].lstrip("-")), len(ratio[2] or "")))
        # int() refuses a text of thousands of digits.
        return Fraction(int(Decimal(ratio[1])), int(Decimal(ratio[2] or 1)))
    return exact(text, "the multiplier")


def _check_digits(digits: float) -> None:
    if digits > MAX_MULTIPLIER_DIGITS:
        raise ArgumentError(f"the multiplier is past the limit of {MAX_MULTIPLIER_DIGITS:,} digits")
