"""From the command's arguments to a knowledge base, a formula or queries."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from cnf.documents import load_document, load_formula
from cnf.errors import ArgumentError, printable
from cnf.formula import Formula
from cnf.kb_format import Document, LabelledQuery, parse_document, parse_queries
from cnf.names import QUOTED
from cnf.parser import parse_from
from cnf.reading import Readable, name_of, read_utf8, standard_input
from cnf.sentence import Sentence
from kb.knowledge_base import KnowledgeBase

_LIST_ITEM = re.compile(rf"(?:{QUOTED}|\[[^\]]*\]|\([^)]*\)|[^,])+")


def source(file: str) -> Readable:
    return standard_input() if file == "-" else file


def read_document(file: str, told: Sequence[str]) -> Document:
    extra = [entry for text in told for entry in parse_document(text, "<tell>").entries]
    document = load_document(source(file))
    document.entries += extra
    return document


def knowledge_base(document: Document) -> KnowledgeBase:
    kb = KnowledgeBase()
    kb._session.tell(document)
    return kb


def read_knowledge(file: str, told: Sequence[str]) -> KnowledgeBase:
    return knowledge_base(read_document(file, told))


def read_formula(file: str, told: Sequence[str], query: Sentence | None = None) -> Formula:
    if not told and query is None:
        return load_formula(source(file))
    return read_knowledge(file, told)._formula(query)


def read_query(text: str) -> Sentence:
    return parse_from(text, "<query>")


def read_queries(file: str) -> list[LabelledQuery]:
    stream = source(file)
    return parse_queries(read_utf8(stream).decode(), name_of(stream))


def split_list(texts: Sequence[str]) -> list[str]:
    """Splits at the commas that are outside quotes and indices."""
    return [item.strip() for text in texts for item in _LIST_ITEM.findall(text) if item.strip()]


def protect(files: Sequence[str | None], *outputs: str | None) -> None:
    """Refuses an output that would replace one of the input files."""
    existing = [file for file in files if file not in (None, "-") and os.path.isfile(file)]
    for output in outputs:
        is_there = output not in (None, "-") and os.path.isfile(output)
        if output and is_there and any(os.path.samefile(output, file) for file in existing):
            raise ArgumentError(f"{printable(output)} is an input: write to another file")
