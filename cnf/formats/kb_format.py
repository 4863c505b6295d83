"""The `.kb` format: entries to and from text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from cnf.entry import Entry, Source
from cnf.errors import ParseError, printable, shorten
from cnf.formats.document import Document
from cnf.names import quote, spell_label
from cnf.parsing.diagnosis import Fault
from cnf.parsing.outlines import has_trusted_outline
from cnf.parsing.parser import locate, normalize, parse_statement
from cnf.parsing.statements import Statement, split_statements
from cnf.sentence import Sentence, Symbol

LabelledQuery = tuple[Sentence | str, str | None]
_Item = TypeVar("_Item")

_MOST_ERRORS = 1000
# A comment has no escapes, so only what could end its line or steer a terminal is spelled out.
_CONTROL = re.compile(r"[\x00-\x08\n-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def parse_document(text: str, file: str | None = None) -> Document:
    """Read every statement, or raise one ParseError that lists all the faults."""
    told, asked, closing_comments = _read(text, file, _entry)
    return Document(told, asked, closing_comments=closing_comments)


def parse_queries(text: str, file: str) -> list[LabelledQuery]:
    """The ASK section, or else every statement. The faults are those of `parse_document`.

    Text that is sure to parse stays text, so that whoever answers it does that work.
    """
    told, asked, _ = _read(text, file, _query)
    return asked or told


def kb_lines(document: Document) -> Iterator[str]:
    entries = list(document.entries)
    if document.declared:
        # The format has no declarations, and a tautology keeps a symbol just as well.
        mentioned = {name for entry in entries for name in entry.sentence.symbols}
        idle = [Symbol(name) for name in document.declared if name not in mentioned]
        entries += [Entry(symbol | ~symbol) for symbol in idle]
    for entry in entries:
        yield from map(_comment_line, entry._comments_above)
        beside = "  " + _comment_line(entry._comment_beside) if entry._comment_beside else "\n"
        yield format_statement(entry) + beside
    yield from map(_comment_line, document.closing_comments)


def format_statement(entry: Entry) -> str:
    sentence = entry.sentence
    is_heading = isinstance(sentence, Symbol) and sentence.name in ("TELL", "ASK")
    return quote(str(sentence)) if is_heading and entry.label is None else str(entry)


def _comment_line(comment: str) -> str:
    return _CONTROL.sub(lambda found: printable(found[0]), comment) + "\n"


def _read(
    text: str, file: str | None, convert: Callable[[Statement, str | None, list[str]], _Item]
) -> tuple[list[_Item], list[_Item], list[str]]:
    """What is told, what is asked, and the closing comments."""
    lines = normalize(text).split("\n")
    statements, closing_comments = split_statements(lines)
    told: list[_Item] = []
    asked: list[_Item] = []
    errors: list[ParseError] = []
    for section, items in zip(_sections(statements), (told, asked), strict=True):
        labelled: dict[str, int] = {}
        for statement in section:
            try:
                _check_label(statement, labelled, file, lines)
                items.append(convert(statement, file, lines))
            except ParseError as error:
                errors.append(error)
                if len(errors) >= _MOST_ERRORS:
                    break
    if errors:
        raise ParseError.together(errors)
    return told, asked, closing_comments


def _sections(statements: list[Statement]) -> tuple[list[Statement], list[Statement]]:
    """Split a course file, TELL / sentences / ASK / queries. Any other file is all told."""
    if statements and _heading(statements[0]) == "TELL":
        for place, statement in enumerate(statements):
            if _heading(statement) == "ASK":
                return statements[1:place], statements[place + 1 :]
    return statements, []


def _heading(statement: Statement) -> str:
    return statement.text.strip() if statement.label is None else ""


def _check_label(
    statement: Statement, labelled: dict[str, int], file: str | None, lines: list[str]
) -> None:
    label, line = statement.label, statement.line
    if label is None:
        return
    if not label:
        message = "a label cannot be empty"
    elif label in labelled:
        message = f"the label {shorten(spell_label(label))} is also on line {labelled[label]}"
    else:
        labelled[label] = line
        return
    raise ParseError(message, file or "<text>", line, statement.label_column, lines[line - 1])


def _entry(statement: Statement, file: str | None, lines: list[str]) -> Entry:
    text = statement.text
    try:
        sentence = parse_statement(text)
    except Fault as fault:
        error = locate(fault, text, file or "<text>", lines, statement.line, statement.column)
        raise error from None
    source = None if file is None else Source(file, statement.line)
    comments = tuple(statement.comments_above)
    return Entry(sentence, statement.label, source, comments, statement.comment_beside)


def _query(statement: Statement, file: str | None, lines: list[str]) -> LabelledQuery:
    text = statement.text
    query = text if has_trusted_outline(text) else _entry(statement, file, lines).sentence
    return query, statement.label
