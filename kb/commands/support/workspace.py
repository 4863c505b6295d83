"""The REPL's knowledge base, its settings, and the changes that can be undone."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from cnf.coercion.convert import SentenceLike
from cnf.entry import Entry
from cnf.errors import ArgumentError, EntailWarning, shorten, warn, warn_about
from cnf.formats.document import Document
from cnf.formats.input_files import InputFiles
from cnf.formats.table import CSV, DIMACS, TSV
from cnf.formats.writing import format_suffix
from cnf.grounding import Scope
from cnf.sentence import Sentence
from kb.commands.support.overrides import Overrides
from kb.knowledge_base import KnowledgeBase
from kb.results.instances import schema_text, summaries

_TABULAR = (*DIMACS.suffixes, *CSV.suffixes, *TSV.suffixes)


class Quit(Exception):  # noqa: N818
    """The user asks to leave."""


class _Change(NamedTuple):
    description: str | Callable[[], str]  # a function prints in the notation at the time of undo
    revert: Callable[[], object]
    is_stored: bool = True  # it alters what `save` writes


class Workspace:
    def __init__(self) -> None:
        self.kb = KnowledgeBase()
        self.settings: dict[str, Any] = {"solver": "cdcl", "timeout": None, "seed": 0}
        self.choices: list[Sentence] = []  # assumed in every question, and saved apart
        self.lines = 40  # of output for one command; 0 for no limit
        self.notation = "plain"
        self.was_told_of_encoding = False  # that it lacks the signs of the notation
        self.path: str | None = None  # where `save` writes when it is given none
        # The script, tables of costs, and files that failed to load or have queries or a tree.
        self.inputs = InputFiles("is an input whose content is not all in the knowledge base")
        self._read_files: dict[str, bool] = {}  # by real path: whether `save` has replaced it
        self._draws = 0
        self._changes: list[_Change] = []
        self._saved_after: _Change | None = None

    @property
    def has_unsaved_changes(self) -> bool:
        return (
            bool(len(self.kb) or self.kb.constants or self.path)
            and self._latest() is not self._saved_after
        )

    @property
    def is_untouched(self) -> bool:
        return not self._changes

    def warn_of_unsaved_choices(self) -> None:
        if self.choices:
            chosen = shorten(", ".join(map(str, self.choices)))
            advice = "tell a choice to keep it as a fact, or use save FILE --choices"
            warn(f"the choices ({chosen}) are not written: {advice}", EntailWarning)

    def next_seed(self) -> int:
        """So that a second `sample` gives other models, and a script the same ones."""
        self._draws += 1
        return int(self.settings["seed"]) + self._draws - 1

    def tell(self, document: Document) -> None:
        description: str | Callable[[], str] = partial(_summary, "tell", document.entries)
        if not document.entries:
            lets = [f"let {name}" for name in document.lets]
            description = "; ".join([*lets, *map(schema_text, document.schemas)])
        self.kb.tell(document)
        self._changes.append(_Change(description, lambda: self.kb.retract(document)))

    def retract(self, target: SentenceLike) -> list[Entry]:
        """Only a copy can bring the entries back in their old order."""
        before = self.kb.copy()
        self.kb.retract(target)
        gone, kept = [], iter(self.kb)
        next_kept = next(kept, None)
        for entry in before:
            if entry is next_kept:
                next_kept = next(kept, None)
            else:
                gone.append(entry)
        self._changes.append(
            _Change(partial(_summary, "retract", gone), partial(setattr, self, "kb", before))
        )
        return gone

    def choose(self, choices: Sequence[Sentence], description: str) -> None:
        if list(choices) != self.choices:
            revert = partial(setattr, self, "choices", self.choices)
            self._changes.append(_Change(description, revert, False))
            self.choices = list(choices)

    def load(self, path: str, document: Document) -> None:
        """Add what `read` gave for this path."""
        was_empty, grown = not (len(self.kb) or self.kb.constants), self.kb.copy()
        grown.tell(document)
        self.release(path, document)
        self._replace(grown, f"load {path}")
        if was_empty:
            self._saved_after = self._latest()
            self.path = path if format_suffix(path) == ".kb" and not document.queries else None

    def reset(self) -> None:
        self._replace(KnowledgeBase(), "reset")
        self.path, self.choices = None, []

    def save(self, path: str) -> None:
        real = os.path.realpath(path)
        self.kb.save(path)
        if format_suffix(path) in _TABULAR and self._read_files.get(real) is False:
            self._read_files[real] = True
            warn_about(path, "it is written anew: its own layout, columns and remarks may be lost")
        self.path, self._saved_after = path, self._latest()

    def check_target(self, path: str) -> None:
        """Only `save` may replace a file of sentences that was read."""
        protected = InputFiles()
        for each in self._read_files:
            if format_suffix(each) not in DIMACS.suffixes:
                protected.add(each)
        protected.refuse(path, path)

    def read(self, path: str, overrides: Overrides, scope: Scope | None = None) -> Document:
        document = overrides.document(path, scope=scope)
        self._read_files[os.path.realpath(path)] = False
        return document

    def release(self, path: str, document: Document) -> None:
        """`save` may replace a file only if its entries are all that it holds."""
        if not document.queries and not document.features:
            self.inputs.release(path)

    def undo(self) -> str:
        if not self._changes:
            raise ArgumentError("there is nothing to undo")
        self._changes[-1].revert()
        description = self._changes.pop().description
        return description if isinstance(description, str) else description()

    def _latest(self) -> _Change | None:
        return next((each for each in reversed(self._changes) if each.is_stored), None)

    def _replace(self, kb: KnowledgeBase, description: str) -> None:
        before = self.kb, self.path, self.choices

        def revert() -> None:
            self.kb, self.path, self.choices = before

        self._changes.append(_Change(description, revert))
        self.kb = kb


def _summary(verb: str, entries: list[Entry]) -> str:
    lines = summaries(entries)
    return f"{verb} {lines[0]}" if len(lines) == 1 else f"{verb} {len(entries)} sentences"
