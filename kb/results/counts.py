"""Chances in words."""

from __future__ import annotations

from fractions import Fraction

from cnf.text.numbers import rounded, spell_number

_LONGEST_FRACTION = 10**15


def chance_line(chance: Fraction) -> str:
    is_short = 1 < chance.denominator < _LONGEST_FRACTION
    return rounded(chance, 6) + (f"   ({chance})" if is_short else "")


def chance_json(chance: Fraction) -> str:
    exact = f"{spell_number(chance.numerator)}/{spell_number(chance.denominator)}"
    return f'{{"probability": {rounded(chance)}, "exact": "{exact}"}}'
