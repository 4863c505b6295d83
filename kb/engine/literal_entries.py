"""The fast path of `assuming`: literals of known symbols need no parsing and draw no warning."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, TypeGuard

from cnf.coercion.convert import as_document
from cnf.entry import Entry
from cnf.errors import ParseError
from cnf.sentence import Not, Sentence, Symbol
from kb.engine.literals import entries_of_mapping, entries_of_texts, leading_literals
from kb.results.answer import Assignment

_PLAIN_LITERAL = re.compile(r"([~!]?)(\w+)", re.ASCII)
_SPARE_ENTRIES = 1000  # kept for symbols that have been retracted

_Row = tuple[Entry, Entry, int, int]  # the entries for off and on, and their literals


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
        self._rows: dict[str, _Row] = {}
        self._version: object = None  # of the symbols whose literals are in the rows

    def of(
        self,
        items: Sequence[object],
        known: dict[str, int],
        has_constants: bool,
        version: object = None,
    ) -> tuple[list[Entry], list[int]] | None:
        """The entries that `as_document` would give and their literals, if all are known ones.

        `version` is the same object for as long as `known` is unchanged.
        """
        if version is None or version is not self._version:
            self._rows.clear()
            self._version = version
        for cache in (self._off, self._on, self._by_text):
            if len(cache) > 3 * len(known) + _SPARE_ENTRIES:
                cache.clear()
        if len(items) == 1 and _is_plain_mapping(items[0]):
            return self._of_mapping(items[0], known)
        entries = None if has_constants else entries_of_texts(items, self._by_text)
        entries = entries or self._of_each(items, known, has_constants)
        if entries is None:
            return None
        literals = leading_literals(entries, 0, known)
        return (entries, literals) if len(literals) == len(entries) else None

    def _of_mapping(
        self, choices: dict[Any, Any], known: dict[str, int]
    ) -> tuple[list[Entry], list[int]] | None:
        def row_of(name: str) -> _Row | None:
            if name not in known:
                return None
            row = self._rows[name] = self._off[name], self._on[name], -known[name], known[name]
            return row

        return entries_of_mapping(choices, self._rows, row_of)

    def _of_each(
        self, items: Sequence[object], known: dict[str, int], has_constants: bool
    ) -> list[Entry] | None:
        entries: list[Entry] = []
        for item in items:
            if _is_plain_mapping(item):
                found = self._of_mapping(item, known)
                if found is None:
                    return None
                entries += found[0]
                continue
            entry = None
            if type(item) is str and not has_constants:
                entry = self._by_text.get(item) or self._of_text(item, known)
            elif isinstance(item, Sentence):
                entry = self._of_sentence(item)
            if entry is None:
                return None
            entries.append(entry)
        return entries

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


def _is_plain_mapping(item: object) -> TypeGuard[dict[Any, Any]]:
    return type(item) is dict or type(item) is Assignment
