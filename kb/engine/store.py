"""The entries of a knowledge base, found by label or by sentence."""

from __future__ import annotations

import re
import unicodedata
from collections import ChainMap
from collections.abc import Container, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from cnf.coercion.convert import SentenceLike, as_sentence
from cnf.entry import Entry, ToldLet, ToldSchema
from cnf.errors import EntailWarning, NotToldError, ParseError, shorten, warn
from cnf.feature import Features
from cnf.formats.document import Counting, Document, Objective, check_labels, with_lets
from cnf.formats.lazy_entries import LazyEntries
from cnf.grounding import Scope
from cnf.sentence import Sentence
from cnf.support.sympy_names import SympySymbols
from cnf.text.lookalikes import Lookalikes
from cnf.text.names import spell_label
from cnf.text.suggestions import closest
from kb.engine.interrupts import at_once

_MOST_LABELS_COMPARED = 5000
_NAMES_PER_KEY = 5000  # a timeout can fall between two keys


class LazyEntry:
    """A placeholder for each of a file's lazy entries, whose keys count up from `first`."""

    __slots__ = ("first", "lazy")

    def __init__(self, lazy: LazyEntries, first: int) -> None:
        self.lazy, self.first = lazy, first


Stored = Entry | LazyEntry


def entry_of(key: int, stored: Stored) -> Entry:
    return stored.lazy.entry(key - stored.first) if isinstance(stored, LazyEntry) else stored


def sentence_of(key: int, stored: Stored) -> Sentence:
    return (
        stored.lazy.sentence(key - stored.first)
        if isinstance(stored, LazyEntry)
        else stored.sentence
    )


def _label_of(key: int, stored: Stored) -> str | None:
    return (
        stored.lazy.labels.get(key - stored.first)
        if isinstance(stored, LazyEntry)
        else stored.label
    )


class Addition(NamedTuple):
    declared: Mapping[int, Sequence[str]]
    entries: Mapping[int, Stored]
    document: Document
    scope: Scope
    schemas: Mapping[ToldSchema, Sequence[int]]


class Store:
    """Entries and declarations have keys, which rise in the order of telling."""

    def __init__(self) -> None:
        self.entries: dict[int, Stored] = {}
        self.declared: dict[int, Sequence[str]] = {}  # symbols that count even if no entry has them
        self.closing_comments: list[str] = []
        self.features: Features = {}
        self.counting: Counting | None = None
        self.objective: Objective | None = None
        self.sympy_symbols: SympySymbols = {}
        self.lookalikes = Lookalikes()
        self.scope = Scope()
        self.lets: dict[str, ToldLet] = {}  # the statements behind `scope`
        # The keys of each schema's instances, some of which may have been retracted since.
        self.schemas: dict[ToldSchema, Sequence[int]] = {}
        self.next_key = 0
        self._frozen: Store | None = None
        self._labels: dict[str, int] | None = None
        self._copies: dict[Sentence, dict[int, None]] | None = None

    def copy(self) -> Store:
        copy = Store()
        copy.entries, copy.declared = self.entries.copy(), self.declared.copy()
        copy.closing_comments, copy.next_key = self.closing_comments.copy(), self.next_key
        copy.sympy_symbols, copy.lookalikes = self.sympy_symbols.copy(), self.lookalikes.copy()
        copy.features, copy.counting = self.features.copy(), self.counting
        copy.objective = self.objective
        copy.scope, copy.lets, copy.schemas = self.scope, self.lets.copy(), self.schemas.copy()
        return copy

    def frozen(self) -> Store:
        """A copy that nobody changes."""
        self._frozen = self._frozen or self.copy()
        return self._frozen

    def is_still(self, frozen: Store) -> bool:
        return self._frozen is frozen

    def keys(self) -> list[int]:
        return sorted([*self.declared, *self.entries])

    def listed(self, most: int | None = None) -> list[Entry]:
        return list(islice(map(entry_of, self.entries, self.entries.values()), most))

    def document(self) -> Document:
        declared = list({name: None for names in self.declared.values() for name in names})
        entries, comments = self.listed(), list(self.closing_comments)
        return Document(
            entries,
            [],
            declared,
            comments,
            dict(self.sympy_symbols),
            features=dict(self.features),
            counting=self.counting,
            objective=self.objective,
            scope=self.scope,
            lets=dict(self.lets),
            schemas=self._live_schemas(),
        )

    def keyed(self, document: Document) -> Addition:
        """Check the labels and hand out keys, for `add`."""
        lazy = document.lazy
        labels = [entry.label for entry in document.entries if entry.label is not None]
        if lazy and (labels or self.entries):
            labels += lazy.labels.values()
        if document.schemas:
            # A schema with no leading `for` has one instance, with the same label.
            own = {*labels, *(lazy.labels.values() if lazy else ())}
            named = [each for each in document.schemas if each.label]
            labels += [
                each.label
                for each in named
                if each.label and (each.size != 1 or each.label not in own)
            ]
        if labels:
            taken: Container[str] = self._by_label()
            if self.schemas:
                live: dict[Any, Any] = {each.label: each for each in self._live_schemas()}
                taken = ChainMap(live, self._by_label())
            check_labels(labels, taken)
        scope = with_lets(self.scope, document.lets)
        if self.objective and document.objective not in (None, self.objective):
            warn("the new objective replaces the earlier one", EntailWarning)
        names, declared = document.declared, {}
        for start in range(0, len(names), _NAMES_PER_KEY):
            declared[self.next_key] = names[start : start + _NAMES_PER_KEY]
            self.next_key += 1
        first, entries = self.next_key, dict[int, Stored]()
        if lazy:
            entries = dict.fromkeys(range(first, first + len(lazy)), LazyEntry(lazy, first))
        entries.update(enumerate(document.entries, first + len(entries)))
        self.next_key += len(entries)
        return Addition(declared, entries, document, scope, self._instance_keys(document, first))

    def _instance_keys(self, document: Document, first: int) -> dict[ToldSchema, list[int]]:
        lazy = document.lazy
        keys: dict[ToldSchema, list[int]] = {each: [] for each in document.schemas}
        made = lazy.made.items() if lazy and document.schemas else ()
        for index, entry in chain(made, enumerate(document.entries, len(lazy or ()))):
            if entry.instance:
                keys.setdefault(entry.instance.schema, []).append(first + index)
        return {each: [*self.schemas.get(each, ()), *new] for each, new in keys.items()}

    def _live_schemas(self) -> list[ToldSchema]:
        """Those with an instance left, and those that never had one."""
        is_told = self.entries.__contains__
        return [each for each, keys in self.schemas.items() if not keys or any(map(is_told, keys))]

    def add(self, addition: Addition) -> None:
        labels, copies = self._detach_indexes()
        counting = self.counting
        if addition.document.counting:
            counting = addition.document.counting._after(counting)
        lets = addition.document.lets
        at_once(
            partial(setattr, self, "scope", addition.scope),
            partial(self.lets.update, lets and {n: lets[n] for n in lets if n not in self.lets}),
            partial(self.schemas.update, addition.schemas),
            partial(self.declared.update, addition.declared),
            # An empty store takes the dict itself, since that of a DIMACS file is large.
            partial(self.entries.update, addition.entries)
            if self.entries
            else partial(setattr, self, "entries", addition.entries),
            partial(self.features.update, addition.document.features),
            partial(setattr, self, "counting", counting),
            partial(setattr, self, "objective", addition.document.objective or self.objective),
            partial(self.closing_comments.extend, addition.document.closing_comments),
        )
        if addition.document.lazy:
            return  # The indexes are made again if they are wanted.
        for key, stored in addition.entries.items():
            entry = entry_of(key, stored)
            if labels is not None and entry.label is not None:
                labels[entry.label] = key
            if copies is not None:
                copies.setdefault(entry.sentence, {})[key] = None
        self._labels, self._copies = labels, copies

    def remove(self, keyed: Mapping[int, Entry]) -> None:
        labels, copies = self._detach_indexes()
        at_once(*[partial(self.entries.pop, key) for key in keyed])
        for key, entry in keyed.items():
            if labels is not None and entry.label is not None:
                del labels[entry.label]
            if copies is not None:
                del copies[entry.sentence][key]
                if not copies[entry.sentence]:
                    del copies[entry.sentence]
        self._labels, self._copies = labels, copies

    def forget(self, target: SentenceLike | Document) -> None:
        """After `remove`: drop the lets and the schemas that went with the target."""
        if isinstance(target, Document):
            lets = {n: let for n, let in self.lets.items() if target.lets.get(n) is not let}
            named = target.schemas
        else:
            lets, named = self.lets, self._schemas_called(target)
        schemas = {each: self.schemas[each] for each in self._live_schemas() if each not in named}
        at_once(
            partial(setattr, self, "_frozen", None),
            partial(setattr, self, "scope", with_lets(Scope(), lets)),
            partial(setattr, self, "lets", lets),
            partial(setattr, self, "schemas", schemas),
        )

    def _schemas_called(self, target: SentenceLike) -> list[ToldSchema]:
        """By label, or else by text. Only a `for` or `forall` is not found as one sentence."""
        if not self.schemas or not isinstance(target, str):
            return []
        text, live = unicodedata.normalize("NFC", target), self._live_schemas()
        labelled, words = [each for each in live if each.label == text], text.split()
        if labelled or text in self._by_label() or not re.match(r"\s*(?:for|∀)", text):
            return labelled
        return [each for each in live if each.text.split() == words]

    def has(self, target: SentenceLike) -> bool:
        return bool(self._schemas_called(target) or self.find(target))

    def _detach_indexes(
        self,
    ) -> tuple[dict[str, int] | None, dict[Sentence, dict[int, None]] | None]:
        indexes = self._labels, self._copies
        self._labels = self._copies = self._frozen = None
        return indexes

    def find(self, target: SentenceLike) -> dict[int, Entry]:
        """The entry with this label, or this very entry, or every copy of this sentence.

        A schema's label or text gives all of its instances.
        """
        if schemas := self._schemas_called(target):
            keys_told = (key for each in schemas for key in self.schemas[each])
            return {
                key: entry_of(key, self.entries[key]) for key in keys_told if key in self.entries
            }
        if isinstance(target, Document):
            return {key: each for entry in target.entries for key, each in self.find(entry).items()}
        if isinstance(target, str):
            key = self._by_label().get(unicodedata.normalize("NFC", target))
            if key is not None:
                return {key: entry_of(key, self.entries[key])}
        try:
            keys = self._by_sentence().get(as_sentence(target, scope=self.scope), {})
        except ParseError as error:
            raise self._not_told(target, f" (as a sentence: {error.message})") from error
        found = {key: entry_of(key, self.entries[key]) for key in keys}
        if isinstance(target, Entry):
            same = [key for key, entry in found.items() if entry is target]
            equal = [key for key, entry in found.items() if entry == target]
            found = {key: found[key] for key in (same or equal)[-1:]}
        if not found:
            raise self._not_told(target, "")
        return found

    def _not_told(self, target: SentenceLike, remark: str) -> NotToldError:
        labels = [each.label for each in self._live_schemas() if each.label]
        labels += islice(self._by_label(), _MOST_LABELS_COMPARED + 1)
        is_searched = isinstance(target, str) and len(labels) <= _MOST_LABELS_COMPARED
        if is_searched and (close := closest(str(target), labels)):
            remark = f" (did you mean {shorten(spell_label(close))}?)"
        return NotToldError(f"no such sentence or label was told: {shorten(str(target))}{remark}")

    def _by_label(self) -> dict[str, int]:
        if self._labels is None:
            labels = map(_label_of, self.entries, self.entries.values())
            self._labels = {
                label: key for key, label in zip(self.entries, labels, strict=True) if label
            }
        return self._labels

    def _by_sentence(self) -> dict[Sentence, dict[int, None]]:
        if self._copies is None:
            copies: dict[Sentence, dict[int, None]] = {}
            for key, stored in self.entries.items():
                copies.setdefault(sentence_of(key, stored), {})[key] = None
            self._copies = copies
        return self._copies
