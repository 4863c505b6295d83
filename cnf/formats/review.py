"""Gives the ambiguity warnings of a document. Code that uses a document must call this."""

from __future__ import annotations

from collections.abc import Collection, Container
from itertools import islice

from cnf.entry import Entry
from cnf.errors import AmbiguityWarning, printable, shorten, warn
from cnf.formats.document import Document
from cnf.parsing.ambiguities import call_like_connective
from cnf.sentence import size_of
from cnf.text.lookalikes import Lookalikes, is_spelled_exactly

_MOST_WARNINGS = 20  # of each kind


def review(document: Document) -> None:
    """For a document that stands alone."""
    names = document.names() | dict.fromkeys(document.ambiguities_if_new)
    review_beside(document, names, names, Lookalikes())


def review_beside(
    document: Document, new_names: Collection[str], known: Collection[str], lookalikes: Lookalikes
) -> None:
    """For a document that adds `new_names` to others. `known` has both."""
    spellings = document.spellings
    calls = (
        (spellings[spelling].name, message)
        for spelling in spellings
        if spelling[-1] in ")]" and (message := call_like_connective(spelling))
    )
    about_names = list(islice(calls, _MOST_WARNINGS))
    if document.ambiguities_if_new:
        about_names += [
            (name, message)
            for name, message in document.ambiguities_if_new.items()
            if name in new_names
        ][:_MOST_WARNINGS]
    alike = lookalikes.ambiguities(new_names, known, _ExactNames(document))
    if document.has_exact_names and not spellings and len(known) == len(new_names):
        lookalikes.note(new_names)
        alike = iter(())
    elif document.has_exact_names:
        generated = set(new_names).difference(symbol.name for symbol in spellings.values())
        alike = (each for each in alike if not generated.issuperset(each[:2]))
    about_names += [(name, message) for name, _, message in alike][:_MOST_WARNINGS]
    if spellings or (document.lazy and not document.has_exact_names) or lookalikes.notations:
        found = lookalikes.notations.warnings(new_names, known, _TypedNames(document))
        about_names += list(found)[:_MOST_WARNINGS]
    for message in document.ambiguities[:_MOST_WARNINGS]:
        warn(message, AmbiguityWarning)
    if (hidden := len(document.ambiguities) - _MOST_WARNINGS) > 0:
        warn(f"{hidden:,} more warnings about this input are not shown", AmbiguityWarning)
    locations = _first_mentions(document, {name for name, _ in about_names}) if about_names else {}
    for name, message in about_names:
        warn(f"{locations[name]}: {message}" if name in locations else message, AmbiguityWarning)


def _location_of(entry: Entry) -> str:
    return (
        printable(str(entry.source))
        if entry.source
        else f"in {shorten(str(entry) if size_of(entry.sentence) < 1000 else 'a long sentence')}"
    )


class _ExactNames(Container[str]):
    def __init__(self, document: Document) -> None:
        self._spellings = document.spellings
        self._names: set[str] | None = None

    def __contains__(self, name: object) -> bool:
        if self._names is None:
            spelled = self._spellings.items()
            self._names = {
                each.name for text, each in spelled if is_spelled_exactly(text, each.name)
            }
        return name in self._names


class _TypedNames(Container[str]):
    """The names that a person wrote as text, without quotes."""

    def __init__(self, document: Document) -> None:
        self._spellings = document.spellings
        self._has_unlisted_names = bool(document.lazy) and not (
            document.has_exact_names or document.schemas
        )
        self._is_quoted: dict[str, bool] | None = None

    def __contains__(self, name: object) -> bool:
        if self._is_quoted is None:
            self._is_quoted = {}
            for text, symbol in self._spellings.items():
                is_quoted = text[0] in '"“„' or self._is_quoted.get(symbol.name, False)
                self._is_quoted[symbol.name] = is_quoted
        return not self._is_quoted.get(str(name), not self._has_unlisted_names)


def _first_mentions(document: Document, names: set[str]) -> dict[str, str]:
    locations: dict[str, str] = {}
    for entry in [*document.all_entries(), *document.queries]:
        for name in names.intersection(entry.sentence.symbols).difference(locations):
            locations[name] = _location_of(entry)
        if len(locations) == len(names):
            break
    return locations
