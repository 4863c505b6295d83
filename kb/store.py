"""The entries of a knowledge base, found by label or by sentence."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from cnf.convert import SentenceLike, as_sentence
from cnf.entry import Entry
from cnf.errors import ArgumentError, NotToldError, ParseError, shorten
from cnf.names import spell_label
from cnf.sentence import Sentence

_MOST_LABELS_COMPARED = 5000


class Store:
    """Each entry has a key that is never used again. Keys rise in the order of telling."""

    def __init__(self) -> None:
        self.entries: dict[int, Entry] = {}
        self.declared: dict[str, None] = {}  # symbols that count even if no entry has them
        self.closing_comments: list[str] = []
        self._next_key = 0
        self._labels: dict[str, int] | None = None
        self._copies: dict[Sentence, dict[int, None]] | None = None

    def copy(self) -> Store:
        twin = Store()
        twin.entries, twin.declared = self.entries.copy(), self.declared.copy()
        twin.closing_comments, twin._next_key = self.closing_comments.copy(), self._next_key
        return twin

    def keyed(self, entries: Iterable[Entry]) -> dict[int, Entry]:
        """Check the labels and hand out keys, for `add`."""
        keyed = dict(enumerate(entries, self._next_key))
        self._next_key += len(keyed)
        labels: set[str] = set()
        for entry in keyed.values():
            if entry.label is not None:
                if entry.label in labels or entry.label in self._by_label():
                    label = shorten(spell_label(entry.label))
                    raise ArgumentError(f"the label {label} is in use: retract it, or pick another")
                labels.add(entry.label)
        return keyed

    def add(self, keyed: Mapping[int, Entry]) -> None:
        # The indexes are detached while they change, so that an interrupt cannot leave them wrong.
        labels, copies, self._labels, self._copies = self._labels, self._copies, None, None
        self.entries.update(keyed)
        for key, entry in keyed.items():
            if labels is not None and entry.label is not None:
                labels[entry.label] = key
            if copies is not None:
                copies.setdefault(entry.sentence, {})[key] = None
        self._labels, self._copies = labels, copies

    def remove(self, keyed: Mapping[int, Entry]) -> None:
        labels, copies, self._labels, self._copies = self._labels, self._copies, None, None
        for key, entry in keyed.items():
            if self.entries.pop(key, None) is None:
                continue
            if labels is not None and entry.label is not None:
                del labels[entry.label]
            if copies is not None:
                del copies[entry.sentence][key]
                if not copies[entry.sentence]:
                    del copies[entry.sentence]
        self._labels, self._copies = labels, copies

    def restore(self, keyed: Mapping[int, Entry]) -> None:
        """Put removed entries back in their old places."""
        self.add(keyed)
        self.entries = {key: self.entries[key] for key in sorted(self.entries)}

    def find(self, target: SentenceLike) -> dict[int, Entry]:
        """The entry with this label, or this very entry, or every copy of this sentence."""
        if isinstance(target, str):
            key = self._by_label().get(unicodedata.normalize("NFC", target))
            if key is not None:
                return {key: self.entries[key]}
        try:
            keys = self._by_sentence().get(as_sentence(target), {})
        except ParseError as error:
            raise self._not_told(target, f" (as a sentence: {error.message})") from error
        found = {key: self.entries[key] for key in keys}
        if isinstance(target, Entry):
            same = [key for key, entry in found.items() if entry is target]
            equal = [key for key, entry in found.items() if entry == target]
            found = {key: found[key] for key in (same or equal)[-1:]}
        if not found:
            raise self._not_told(target, "")
        return found

    def _not_told(self, target: SentenceLike, remark: str) -> NotToldError:
        labels = self._by_label()
        if isinstance(target, str) and len(labels) <= _MOST_LABELS_COMPARED:
            for close in get_close_matches(target[:200], labels, n=1):
                remark = f" (did you mean {shorten(spell_label(close))}?)"
        return NotToldError(f"no such sentence or label was told: {shorten(str(target))}{remark}")

    def _by_label(self) -> dict[str, int]:
        if self._labels is None:
            self._labels = {
                entry.label: key for key, entry in self.entries.items() if entry.label is not None
            }
        return self._labels

    def _by_sentence(self) -> dict[Sentence, dict[int, None]]:
        if self._copies is None:
            copies: dict[Sentence, dict[int, None]] = {}
            for key, entry in self.entries.items():
                copies.setdefault(entry.sentence, {})[key] = None
            self._copies = copies
        return self._copies
