"""Counts and chances in words."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from cnf.text.names import spell_name
from cnf.text.numbers import rounded, spell_number

Number = int | Fraction

_LONGEST_FRACTION = 10**15
_TEXTS_KEPT = 100


def number_json(number: int | Fraction) -> str:
    return spell_number(number) if number.denominator == 1 else rounded(number)


def chance_line(chance: Fraction) -> str:
    is_short = 1 < chance.denominator < _LONGEST_FRACTION
    return rounded(chance, 6) + (f"   ({chance})" if is_short else "")


def marginal_lines(counts: Mapping[str, Number]) -> Iterator[str]:
    return (f"{spell_name(name)}\t{text}" for name, text in _spelled(counts, spell_number))


def count_json(total: Number, counts: Mapping[str, Number] | None) -> Iterator[str]:
    """The pieces of one line, which may be too long to hold."""
    yield f'{{"count": {number_json(total)}, "exact": "{spell_number(total)}"'
    if counts is not None:
        yield ', "each": {'
        for index, (name, text) in enumerate(_spelled(counts, number_json)):
            yield f"{', ' * bool(index)}{json.dumps(name)}: {text}"
        yield "}"
    yield "}\n"


def share_lines(counts: Mapping[str, Number], total: Number) -> Iterator[str]:
    for name, count in counts.items():
        shown = (
            f"{spell_number(count)}"
            if count < _LONGEST_FRACTION and count.denominator == 1
            else f"about {rounded(count, 4)}"
        )
        share = count.numerator * total.denominator / (count.denominator * total.numerator)
        yield f"{share:7.2%}  {spell_name(name)}   ({shown})"


def _spelled(
    counts: Mapping[str, Number], spell: Callable[[Number], str]
) -> Iterator[tuple[str, str]]:
    """Many symbols may share one long count, so the latest texts are kept, by identity."""
    texts: dict[int, str] = {}
    for name, count in counts.items():
        if id(count) not in texts:
            if len(texts) == _TEXTS_KEPT:
                texts.clear()
            texts[id(count)] = spell(count)
        yield name, texts[id(count)]
