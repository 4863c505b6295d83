"""The fast path of `assuming`: literals of known symbols need no parsing and draw no warning."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cnf.coercion.convert import as_document
from cnf.entry import Entry
from cnf.errors import ParseError
from cnf.sentence import Not, Sentence, Symbol
from kb.engine.literals import entries_of_mapping, entries_of_texts, leading_literals
from kb.results.answer import Assignment

_PLAIN_LITERAL = re.compile(r"([~!]?)(\w+)", re.ASCII)
_SPARE_ENTRIES = 1000  # kept for symbols that have been retracted


class _ByName(dict[str, Entry]):
    def __init__(self, value: bool) -> None:
        self._value = value

    def __missing__(self, name: str) -> Entry:
        symbol = Symbol(name)
        return self.setdefault(name, Entry(symbol if self._value else Not(symbol), assumed=True))


class LiteralEntries:
    """Each literal's entry is made once, since making thousands takes longer than a search."""

    def __init__(self) -> None:
        self._off, self._on = _ByName(False), _ByName(True)
        self._by_text: dict[str, Entry] = {}

    def of(
        self, items: Sequence[object], known: dict[str, int], has_constants: bool
    ) -> list[Entry] | None:
        """The entries that `as_document` would give, or None unless all are such literals."""
        for cache in (self._off, self._on, self._by_text):
            if len(cache) > 3 * len(known) + _SPARE_ENTRIES:
                cache.clear()
        if not has_constants and (seen := entries_of_texts(items, self._by_text)):
            return seen if _are_known(seen, known) else None
        entries: list[Entry] = []
        by_text, is_checked = self._by_text, True
        for item in items:
            if type(item) is dict or type(item) is Assignment:
                found = entries_of_mapping(item, known, self._off, self._on)
                if found is None:
                    return None
                entries += found
                continue
            entry, is_checked = None, False
            if type(item) is str and not has_constants:
                entry = by_text.get(item) or self._of_text(item, known)
            elif isinstance(item, Sentence):
                entry = self._of_sentence(item)
            if entry is None:
                return None
            entries.append(entry)
        return entries if is_checked or _are_known(entries, known) else None

    def _of_sentence(self, sentence: Sentence) -> Entry | None:
        is_negated = type(sentence) is Not
        atom = sentence.args[0] if is_negated else sentence
        return (self._off if is_negated else self._on)[atom.name] if type(atom) is Symbol else None

    def _of_text(self, text: str, known: dict[str, int]) -> Entry | None:
        """It is parsed the first time, since a name may also be a keyword or be ambiguous."""
        match = _PLAIN_LITERAL.fullmatch(text)
        if match is None or match[2] not in known:
            return None
        try:
            document = as_document(text)
        except ParseError:
            return None
        entry = (self._off if match[1] else self._on)[match[2]]
        if document.ambiguities or list(document.entries) != [Entry(entry.sentence)]:
            return None
        return self._by_text.setdefault(text, entry)


def _are_known(entries: list[Entry], known: dict[str, int]) -> bool:
    return len(leading_literals(entries, 0, known)) == len(entries)
