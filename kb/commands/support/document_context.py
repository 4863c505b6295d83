"""The context of a command whose knowledge base is the content of one file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from cnf.coercion.convert import SentenceLike, as_sentence
from cnf.entry import Entry
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import LabelledQuery
from cnf.formats.review import review
from cnf.formats.table import as_dimacs, load_as_dimacs, load_formula, load_problem
from cnf.formats.wcnf import Weighted
from cnf.formula import Formula
from cnf.grounding import Scope, is_schema_text
from cnf.parsing.lists import QuestionReader
from cnf.parsing.parser import parse_from
from cnf.sentence import Sentence
from cnf.support.caching import cached_property
from cnf.support.file_system import files
from kb.commands.support.context import Context
from kb.commands.support.overrides import Overrides
from kb.engine.spelling import warn_of_near_misses
from kb.knowledge_base import KnowledgeBase


class DocumentContext(Context):
    """A subclass supplies `source`."""

    file: str

    @property
    def own_overrides(self) -> Overrides:
        """The values of `let` with which this file is read."""
        return self.overrides

    @cached_property
    def kb(self) -> KnowledgeBase:
        return KnowledgeBase(self._document)

    @cached_property
    def _document(self) -> Document:
        """Not yet reviewed for warnings: a KnowledgeBase does that, and so does `_reviewed`."""
        may_be_empty = bool(self.told) and (self.file == "-" or not files().is_file(self.file))
        with self.reading(self.file):
            document = self.own_overrides.document(self.source(self.file), may_be_empty)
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
        if self.told or self.own_overrides or query is not None:
            negated = None if query is None else as_sentence(query)
            return as_dimacs(self._reviewed(), negated, self.file)
        with self.reading(self.file):
            return load_as_dimacs(self.source(self.file))

    def formula(self, query: SentenceLike | None = None) -> Formula:
        if self.told or self.own_overrides or query is not None:
            return self._reviewed().formula(None if query is None else as_sentence(query))
        with self.reading(self.file):
            return load_formula(self.source(self.file))

    def problem(self) -> Formula | Weighted | Document:
        if self.told or self.own_overrides:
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
