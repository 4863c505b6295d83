"""The open knowledge bases. An id is a hash of the content, so a base never changes.

A question holds the lock of its KnowledgeBase. So each request borrows a copy, and gives it back
with its solver for the next one. The original is only ever copied.
"""

from __future__ import annotations

import hashlib
from collections import OrderedDict, deque
from collections.abc import Mapping
from threading import Lock
from typing import Any
from weakref import WeakValueDictionary

from cnf.errors import EntailWarning, shorten, withheld
from cnf.support.file_system import Memory, using
from kb.commands.support.overrides import Overrides
from kb.engine.spelling import Speller
from kb.knowledge_base import KnowledgeBase
from kb.web.errors import RequestError
from kb.web.texts import Text

_IDLE_COPIES = 3


def base_id(text: Text, let: tuple[str, ...]) -> str:
    return hashlib.sha256(ascii((text.name, let)).encode() + text.data).hexdigest()[:24]


class Base:
    def __init__(self, text: Text, let: tuple[str, ...], imports: Mapping[str, bytes]) -> None:
        self.id, self.text, self.let = base_id(text, let), text, let
        memory = Memory({**imports, text.name: text.data})
        with using(memory), withheld(EntailWarning) as warnings:
            document = Overrides(let).document(memory.source(text.name))
            self._original = KnowledgeBase(document)
        self.warnings = list(dict.fromkeys(warnings))
        self.scope = document.scope
        self.queries = [(each.sentence, each.label) for each in document.queries]
        self._has_tree = bool(document.features)
        self._idle: deque[KnowledgeBase] = deque(maxlen=_IDLE_COPIES)

    def borrow(self) -> KnowledgeBase:
        try:
            kb = self._idle.pop()
        except IndexError:
            return self._original.copy()
        # A Speller warns of each unknown symbol once, and every reply must have its warnings.
        kb._session.warn = Speller().warn_of_unknown_symbols
        return kb

    def give_back(self, kb: KnowledgeBase) -> None:
        self._idle.append(kb)

    def drop_idle_copies(self) -> None:
        self._idle.clear()

    def summary(self) -> dict[str, Any]:
        kb = self.borrow()
        sizes = {"sentences": len(kb), "symbols": len(kb.symbols)}
        self.give_back(kb)
        return {
            "id": self.id,
            "name": self.text.name,
            **sizes,
            "queries": [str(query) for query, _ in self.queries],
            "has_tree": self._has_tree,
            "warnings": self.warnings,
        }


class Bases:
    """Keeps the most recently used, and always that of FILE, which is loaded on first use."""

    def __init__(self, most: int, file: Text | None, imports: Mapping[str, bytes]) -> None:
        self.file, self.imports, self._most = file, imports, most
        self.file_id = base_id(file, ()) if file else None
        self._open: OrderedDict[str, Base] = OrderedDict()
        self._lock = Lock()

    def find(self, key: str) -> Base | None:
        with self._lock:
            if key in self._open:
                self._open.move_to_end(key)
            return self._open.get(key)

    def get(self, key: str) -> Base:
        if self.file and key == self.file_id:
            return self.open(self.file, ())
        if base := self.find(key):
            return base
        message = f"no knowledge base {shorten(key)} is open: post its text to /api/bases"
        raise RequestError(message, "unknown_base")

    def open(self, text: Text, let: tuple[str, ...]) -> Base:
        if self.file and text.data == self.file.data and text.format in ("", self.file.format):
            text = self.file
        base = self.find(base_id(text, let)) or Base(text, let, self.imports)
        with self._lock:
            self._open[base.id] = base
            others = [key for key in self._open if key != self.file_id]
            for key in others[: -self._most]:
                del self._open[key]
        return base

    def close_idle(self) -> None:
        """A base is idle if no request refers to it. That of FILE is loaded again when used."""
        with self._lock:
            bases = WeakValueDictionary(self._open)
            self._open.clear()
            self._open.update(bases)
            for base in self._open.values():
                base.drop_idle_copies()

    def close(self, key: str) -> None:
        if key != self.file_id:
            self.get(key)
            with self._lock:
                self._open.pop(key, None)
