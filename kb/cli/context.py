"""The context of a command on the command line, where the knowledge base is a file."""

from __future__ import annotations

import glob
import os
import re
import sys
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import click

from cnf.coercion.convert import SentenceLike, as_sentence
from cnf.entry import Entry
from cnf.errors import ArgumentError, printable
from cnf.formats.document import Document
from cnf.formats.input_files import note_input, refuse_input
from cnf.formats.kb_format.reader import LabelledQuery
from cnf.formats.reading import Readable, standard_input
from cnf.formats.review import review
from cnf.formats.table import as_dimacs, load_as_dimacs, load_formula, load_problem
from cnf.formats.wcnf import Weighted
from cnf.formula import Formula
from cnf.grounding import Scope, is_schema_text
from cnf.parsing.lists import QuestionReader
from cnf.parsing.parser import parse_from
from cnf.sentence import Sentence
from kb.commands.support.command import Command, Role
from kb.commands.support.result import Exit
from kb.console.context import ConsoleContext
from kb.engine.spelling import warn_of_near_misses
from kb.knowledge_base import KnowledgeBase

_STANDARD_OUTPUT = 1


class FileContext(ConsoleContext):
    file: str

    def __init__(self, command: Command, values: dict[str, Any]) -> None:
        inputs = [str(each.name) for each in command.parameters if each.role is Role.INPUT]
        if [values.get("file"), *(values[name] for name in inputs)].count("-") > 1:
            raise ArgumentError("standard input can hold only one of the two files")
        for name in inputs:
            if isinstance(values[name], tuple):
                values[name] = _expanded(*values[name])
        if "file" in values:
            files = _expanded(values["file"])
            if len(files) > 1:
                raise click.UsageError(
                    f"{values['file']} matches {len(files)} files, and FILE is one"
                )
            values["file"] = files[0]
        super().__init__(command, values)

    @cached_property
    def kb(self) -> KnowledgeBase:
        return KnowledgeBase(self._document)

    @cached_property
    def _document(self) -> Document:
        """Not yet reviewed for warnings: a KnowledgeBase does that, and so does `_reviewed`."""
        may_be_empty = bool(self.told) and (self.file == "-" or not os.path.isfile(self.file))
        with self.reading(self.file):
            document = self.overrides.document(self.source(self.file), may_be_empty)
        if self.told:
            told = self.told_document(document.scope)
            warn_of_near_misses(told, document.names())
            document.extend(told)
        return document

    def _reviewed(self) -> Document:
        review(self._document)
        return self._document

    def entries(self) -> Sequence[Entry]:
        return self._reviewed().all_entries()

    def declared(self) -> list[str]:
        return self._document.declared

    def scope(self) -> Scope:
        return self._document.scope

    def stored_queries(self) -> list[LabelledQuery]:
        return [(entry.sentence, entry.label) for entry in self._document.queries]

    def dimacs(self, query: SentenceLike | None = None) -> Iterable[str]:
        if self.told or self.overrides or query is not None:
            negated = None if query is None else as_sentence(query)
            return as_dimacs(self._reviewed(), negated, self.file)
        with self.reading(self.file):
            return load_as_dimacs(self.source(self.file))

    def formula(self, query: SentenceLike | None = None) -> Formula:
        if self.told or self.overrides or query is not None:
            return self._reviewed().formula(None if query is None else as_sentence(query))
        with self.reading(self.file):
            return load_formula(self.source(self.file))

    def problem(self) -> Formula | Weighted | Document:
        if self.told or self.overrides:
            return self._document if self._document.is_pseudo_boolean else self.formula()
        with self.reading(self.file):
            return load_problem(self.source(self.file))

    def query(self, text: str) -> Sentence:
        """A query that cannot use a name of `let` is read first, so that its errors come early."""
        may_use_names = re.search(r"[\[({]", text) or is_schema_text(text, Scope())
        return parse_from(text, "<query>", scope=self.scope() if may_use_names else None)

    def sentences(self, *texts: str) -> list[Sentence]:
        self.refuse_file_names(texts)
        with QuestionReader("<sentence>") as reader:
            return list(map(reader.sentence, texts))

    def refuse_file_names(self, texts: Sequence[str]) -> None:
        """`rules.kb` would read as a symbol."""
        for text in texts:
            if re.fullmatch(r"[^\"]*\.\w+", text) and os.path.isfile(text):
                raise ArgumentError(
                    f"{printable(text)} is a file, and this command takes sentences: try ask, "
                    "check or model for the file, or double quotes for a symbol of that name"
                )

    def source(self, path: str) -> Readable:
        """Standard output is checked here, since it does not go through the writer of files."""
        found = standard_input() if path == "-" else path
        note_input(found)
        refuse_input(_STANDARD_OUTPUT, "the file that standard output goes to")
        return found

    def open_repl(self, files: Sequence[str]) -> Exit:
        from kb.repl.start import start

        return start(files, self)


def _expanded(*patterns: str) -> list[str]:
    """Expand `*.kb` and `~`, which the shell on Windows leaves to the program.

    click would do so in every argument, and take the query `~P` for a home folder.
    """
    files: list[str] = []
    for pattern in patterns:
        if sys.platform == "win32" and not os.path.exists(pattern):
            files += sorted(glob.glob(os.path.expanduser(pattern), recursive=True)) or [pattern]
        else:
            files.append(pattern)
    return files
