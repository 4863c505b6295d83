"""Counts and chances in words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from cnf.names import spell_name
from cnf.numbers import spell_number

_LONGEST_FRACTION = 10**15


def rounded(number: int | Fraction, digits: int = 17) -> str:
    """Fit for JSON too. A float would overflow."""
    context = Context(digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return f"{context.divide(Decimal(number.numerator), Decimal(number.denominator)):g}"


def number_json(number: int | Fraction) -> str:
    return spell_number(number) if number.denominator == 1 else rounded(number)


def chance_line(chance: Fraction) -> str:
    is_short = 1 < chance.denominator < _LONGEST_FRACTION
    return rounded(chance, 6) + (f"   ({chance})" if is_short else "")


def marginal_lines(counts: Mapping[str, int | Fraction]) -> Iterator[str]:
    return (f"{spell_name(name)}\t{spell_number(count)}" for name, count in counts.items())


def share_lines(counts: Mapping[str, int | Fraction], total: int | Fraction) -> Iterator[str]:
    for name, count in counts.items():
        shown = (
            f"{spell_number(count)}"
            if count < _LONGEST_FRACTION and count.denominator == 1
            else f"about {rounded(count, 4)}"
        )
        yield f"{float(Fraction(count, total)):7.2%}  {spell_name(name)}   ({shown})"
