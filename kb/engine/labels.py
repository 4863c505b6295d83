"""Finds a label that is also a symbol, as in {"Towbar": "yes"}, where a value was meant for it."""

from __future__ import annotations

from collections.abc import Container, Sequence

from cnf.coercion.misuse import in_label
from cnf.entry import Entry
from cnf.formats.document import Document
from cnf.sentence import Not, Sentence, Symbol


def review_assumed_labels(document: Document, known: Container[str]) -> set[str]:
    """Returns the symbols of the ambiguous entries, which need no second warning."""
    suspects = [
        entry
        for entry in document.entries
        if entry.label is not None and entry.label in known and not _is_own_literal(entry)
    ]
    return _add_ambiguities(document, suspects) if suspects else set()


def review_told_labels(document: Document, entries: Sequence[Entry], known: Container[str]) -> None:
    """A rule may well be named for its subject, so only a literal or a constant is ambiguous."""
    short = [entry for entry in entries if not _atom_of(entry).args and not _is_own_literal(entry)]
    if short:
        told = {name for entry in document.entries for name in entry.sentence.symbols}
        _add_ambiguities(
            document, [each for each in short if each.label in told or each.label in known]
        )


def _add_ambiguities(document: Document, suspects: list[Entry]) -> set[str]:
    ambiguities = dict.fromkeys(map(in_label, suspects))
    document.ambiguities = list(dict.fromkeys(document.ambiguities) | ambiguities)
    document.ambiguities_if_new = {
        name: ambiguity
        for name, ambiguity in document.ambiguities_if_new.items()
        if ambiguity not in ambiguities
    }
    return {name for entry in suspects for name in entry.sentence.symbols}


def _atom_of(entry: Entry) -> Sentence:
    return entry.sentence.args[0] if type(entry.sentence) is Not else entry.sentence


def _is_own_literal(entry: Entry) -> bool:
    atom = _atom_of(entry)
    return type(atom) is Symbol and atom.name == entry.label
