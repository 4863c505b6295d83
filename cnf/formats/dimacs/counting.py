"""What a DIMACS file asks to have counted, in the comments of the Model Counting Competition."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from cnf.errors import ArgumentError
from cnf.formats.dimacs.naming import Comment
from cnf.formats.document import Counting
from cnf.numbers import exact, spell_number

_LINE = re.compile(r"\s+(p\s+show|ind(?=\s+[0-9])|p\s+weight)\b(.*)")


def read_counting(
    comments: Sequence[Comment], names: Sequence[str | None], file: str
) -> Counting | None:
    """`names` has a name for each variable but the helpers. A fault is kept for whoever counts."""
    found = [(line, match) for line, text in comments if (match := _LINE.match(text))]
    shown: dict[str, None] | None = None
    given: dict[tuple[str, bool], Fraction] = {}
    for line, match in found:
        words = match[2].split()
        try:
            if "weight" in match[1]:
                if len(words) < 2 or words[2:] not in ([], ["0"]):
                    raise ArgumentError("this line must be 'c p weight LITERAL WEIGHT 0'")
                literal, weight = (
                    (_name(words[0].removeprefix("-"), names), words[0][0] != "-"),
                    exact(words[1], "a weight"),
                )
                if given.setdefault(literal, weight) != weight:
                    raise ArgumentError(f"{words[0]} has two weights")
            else:
                listed = words[:-1] if words[-1:] == ["0"] else words
                shown = (shown or {}) | dict.fromkeys(_name(word, names) for word in listed)
        except ArgumentError as error:
            return Counting(None, {}, (str(error), file, line, 1, f"c{match[0]}"))
    weights = {}
    for (name, _), weight in given.items():
        if not ((name, True) in given and (name, False) in given) and not 0 <= weight <= 1:
            fault = (
                f"one literal of {name} weighs {spell_number(weight)}, so the other needs a "
                f"weight too"
            )
            return Counting(None, {}, (fault, file, found[-1][0], 1, f"c{found[-1][1][0]}"))
        weights[name] = (given.get((name, False), 1 - weight), given.get((name, True), 1 - weight))
    return Counting(None if shown is None else list(shown), weights) if found else None


def _name(word: str, names: Sequence[str | None]) -> str:
    is_variable = re.fullmatch("[0-9]{1,10}", word) and 0 < int(word) <= len(names)
    name = names[int(word) - 1] if is_variable else None
    if name is None:
        raise ArgumentError(
            f"{word[:30]} is not one of the {len(names):,} variables, or is a helper"
        )
    return name


def counting_lines(counting: Counting, names: Mapping[int, str]) -> Iterator[str]:
    numbers = {name: number for number, name in names.items()}
    if counting.shown is not None:
        yield " ".join(["c p show", *(str(numbers[name]) for name in counting.shown), "0\n"])
    for name, pair in counting.weights.items():
        for sign, weight in zip("- ", pair, strict=True):
            yield f"c p weight {sign.strip()}{numbers[name]} {spell_number(weight)} 0\n"
