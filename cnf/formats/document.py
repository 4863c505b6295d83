"""What a file holds, in whichever format."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry
from cnf.errors import ArgumentError, shorten
from cnf.formula import Formula
from cnf.names import spell_label
from cnf.parsing.symbols import Spellings
from cnf.sentence import Not, Sentence
from cnf.sympy_bridge import meet


@dataclass
class Document:
    entries: list[Entry]
    queries: list[Entry] = field(default_factory=list)  # from an ASK section
    declared: list[str] = field(default_factory=list)  # symbols, whether or not an entry has them
    closing_comments: list[str] = field(default_factory=list)
    sympy_symbols: dict[str, str] = field(default_factory=dict)  # see cnf/sympy_bridge.py
    spellings: Spellings = field(default_factory=Spellings)  # the names that came as text
    doubts: list[str] = field(default_factory=list)  # found while reading, each with its place
    doubts_if_new: dict[str, str] = field(default_factory=dict)  # by a name, unless it is known
    has_exact_names: bool = False  # a program wrote them, so they differ on purpose

    def names(self) -> dict[str, None]:
        """The symbols of a document that was read from a file."""
        return dict.fromkeys([*self.declared, *(each.name for each in self.spellings.values())])

    def extend(self, other: Document) -> None:
        self.entries += other.entries
        self.queries += other.queries
        self.spellings.update(other.spellings)
        self.doubts += other.doubts
        self.doubts_if_new |= other.doubts_if_new
        for name, identity in other.sympy_symbols.items():
            meet(self.sympy_symbols, name, identity)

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
