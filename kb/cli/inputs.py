"""From the command's arguments to a knowledge base, a formula or queries."""

from __future__ import annotations

import glob
import os
import re
import sys
from collections.abc import Sequence

from cnf.errors import ArgumentError, printable
from cnf.formats.document import Document
from cnf.formats.input_files import note_input, refuse_input
from cnf.formats.kb_format.reader import LabelledQuery, parse_document, parse_queries
from cnf.formats.reading import Readable, name_of, read_utf8, standard_input
from cnf.formats.review import review
from cnf.formats.spreadsheet.reader import looks_like_table, table_document
from cnf.formats.table import load_document, load_formula, load_problem
from cnf.formats.wcnf import Weighted
from cnf.formats.writing import check_writable
from cnf.formula import Formula
from cnf.parsing.lists import QuestionReader
from cnf.parsing.parser import parse_from
from cnf.sentence import Sentence
from kb.console import waiting
from kb.engine.spelling import warn_of_near_misses
from kb.knowledge_base import KnowledgeBase

_STANDARD_OUTPUT = 1


def source(file: str) -> Readable:
    """Standard output is checked here, since it does not go through the writer of files."""
    found = standard_input() if file == "-" else file
    note_input(found)
    refuse_input(_STANDARD_OUTPUT, "the file that standard output goes to")
    return found


def expanded(*patterns: str) -> list[str]:
    """On Windows the shell leaves `*.kb` and `~` to the program. click would expand them in every
    argument, and take the query `~P` for a home folder."""
    if sys.platform != "win32":
        return list(patterns)
    files: list[str] = []
    for pattern in patterns:
        found = (
            []
            if os.path.exists(pattern)
            else glob.glob(os.path.expanduser(pattern), recursive=True)
        )
        files += sorted(found) or [pattern]
    return files


def read_document(file: str, told: Sequence[str]) -> Document:
    """Whoever uses it has it reviewed."""
    extra = read_told(told)
    may_be_empty = bool(told) and (file == "-" or not os.path.isfile(file))
    with waiting.reading(file):
        document = load_document(source(file), may_be_empty=may_be_empty)
    if told:
        warn_of_near_misses(extra, document.names())
    document.extend(extra)
    return document


def read_told(told: Sequence[str]) -> Document:
    extra = Document([])
    for text in told:
        extra.extend(parse_document(text, "<tell>"))
    if extra.queries:
        raise ArgumentError("--tell takes sentences, not questions: write a rule with =>")
    return extra


def read_knowledge(file: str, told: Sequence[str]) -> KnowledgeBase:
    return KnowledgeBase(read_document(file, told))


def read_formula(file: str, told: Sequence[str]) -> Formula:
    if not told:
        with waiting.reading(file):
            return load_formula(source(file))
    document = read_document(file, told)
    review(document)
    return document.formula()


def read_problem(file: str) -> Formula | Weighted:
    with waiting.reading(file):
        return load_problem(source(file))


def read_query(text: str) -> Sentence:
    return parse_from(text, "<query>")


def read_sentences(*texts: str) -> list[Sentence]:
    refuse_files(texts)
    with QuestionReader("<sentence>") as reader:
        return list(map(reader.sentence, texts))


def read_sentence(text: str) -> Sentence:
    return read_sentences(text)[0]


def refuse_files(texts: Sequence[str]) -> None:
    """`rules.kb` would read as a symbol."""
    for text in texts:
        if re.fullmatch(r"[^\"]*\.\w+", text) and os.path.isfile(text):
            raise ArgumentError(
                f"{printable(text)} is a file, and this command takes sentences: try ask, check or "
                "model for the file, or double quotes for a symbol of that name"
            )


def read_queries(file: str) -> list[LabelledQuery]:
    stream = source(file)
    with waiting.reading(file):
        data, name = read_utf8(stream), name_of(stream)
    if looks_like_table(data, name):
        document = table_document(data, name)
        queries: list[LabelledQuery] = [
            (each.sentence, each.label) for each in document.entries + document.queries
        ]
    else:
        queries, document = parse_queries(data.decode(), name)
    review(document)
    return queries


def refuse_two_inputs(*files: str | None) -> None:
    if files.count("-") > 1:
        raise ArgumentError("standard input can hold only one of the two files")


def check_outputs(*outputs: str | None) -> None:
    """Call after reading and before long work, to refuse now what the writer would refuse later."""
    for output in outputs:
        if output not in (None, "-"):
            check_writable(output)
