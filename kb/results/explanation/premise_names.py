"""What the premises of an explanation are called. No name is a bare number, as a step's is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, product
from string import ascii_lowercase

from cnf.entry import Entry

_SMALLEST_RANGE = 4
_MOST_NAMED = 6
_OWN_NUMBER = re.compile(r"[A-Z]?[0-9]{1,9}(?:\.[0-9]{1,9})*")


class PremiseNames:
    """P1, P2, ... by position, or the given `names`, unless the user numbered some.

    Then `3.` is P3 and `R2:` is R2, and those without a number of their own are Pa, Pb, ...
    A premise's `number` is always its position, from 1.
    """

    def __init__(self, premises: Sequence[Entry], names: Sequence[str] = ()) -> None:
        self.numbers = {id(entry): number for number, entry in enumerate(premises, 1)}
        labels: dict[str, int] = {}
        for number, entry in enumerate(premises, 1):
            if entry.label and _OWN_NUMBER.fullmatch(entry.label):
                labels.setdefault(entry.label, number)
        self.own: dict[int, str] = {}
        for label, number in labels.items():
            numbered = f"({label})" if f"P{label}" in labels else f"P{label}"
            self.own[number] = numbered if label[0].isdigit() else label
        letters = ("".join(each) for n in count(1) for each in product(ascii_lowercase, repeat=n))
        self._names = [
            self.own.get(number)
            or (f"P{next(letters)}" if labels else names[number - 1] if names else f"P{number}")
            for number in range(1, len(premises) + 1)
        ]

    def __getitem__(self, number: int) -> str:
        return self._names[number - 1]

    def cited(self, numbers: Iterable[int]) -> list[str]:
        return list(ranges(self[number] for number in sorted(set(numbers))))

    def in_brief(self, numbers: Iterable[int]) -> str:
        names = self.cited(numbers)
        return ", ".join(names if len(names) <= _MOST_NAMED else [*names[:3], "...", names[-1]])


def ranges(names: Iterable[str]) -> Iterator[str]:
    """A run of names that count up is shown by its ends."""
    runs: list[list[str]] = []
    expected = None
    for name in names:
        if name != expected:
            runs.append([])
        runs[-1].append(name)
        stem = name.rstrip("0123456789")
        expected = None if stem == name else f"{stem}{int(name[len(stem) :]) + 1}"
    for run in runs:
        yield from run if len(run) < _SMALLEST_RANGE else [f"{run[0]}-{run[-1]}"]
