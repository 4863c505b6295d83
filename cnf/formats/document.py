"""What a file holds, in whichever format."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry
from cnf.errors import ArgumentError, shorten
from cnf.formula import Formula
from cnf.names import spell_label
from cnf.sentence import Not, Sentence


@dataclass
class Document:
    entries: list[Entry]
    queries: list[Entry] = field(default_factory=list)  # from an ASK section
    declared: list[str] = field(default_factory=list)  # symbols, whether or not an entry has them
    closing_comments: list[str] = field(default_factory=list)
    sympy_symbols: dict[str, str] = field(default_factory=dict)  # see cnf/sympy_bridge.py

    def formula(self, denied: Sentence | None = None) -> Formula:
        check_labels(self.entries, ())
        denial = [] if denied is None else [Entry(Not(denied))]
        return entries_to_cnf([*self.entries, *denial], self.declared)


def check_labels(entries: Iterable[Entry], taken: Container[str]) -> None:
    labels: set[str] = set()
    for entry in entries:
        if entry.label is not None:
            if entry.label in labels or entry.label in taken:
                label = shorten(spell_label(entry.label))
                raise ArgumentError(f"the label {label} is in use: retract it, or pick another")
            labels.add(entry.label)
