"""A table as entries. Each row is one rule, and errors name the row."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from cnf.entry import Entry, Source
from cnf.errors import ParseError, printable, shorten
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import MOST_ERRORS, NO_SENTENCES, parse_document
from cnf.formats.kb_format.sections import is_like_query_label
from cnf.formats.kb_format.writer import kb_lines
from cnf.formats.spreadsheet.cells import Cell, Row, tables
from cnf.formats.spreadsheet.columns import (
    Layout,
    UnclearError,
    is_evident_rule,
    layout_by_content,
    layout_by_header,
    refuse_truth_values,
    role_of,
    sentences_in,
)
from cnf.formats.spreadsheet.unused_cells import UnusedCells
from cnf.formats.unused import Unused
from cnf.parsing.parser import normalize
from cnf.text.names import QUOTED, quote, spell_label, unquote

_SPREADSHEET_ERROR = r"#(?:[A-ZÀ-ÿ/0_]+[?!]|N/A|NV|#+)$|Err:\d+$"


def table_document(data: bytes, file: str) -> Document:
    text = normalize(data.decode())
    return _saved_sentences(text, file) or _read(text, file)


def _saved_sentences(text: str, file: str) -> Document | None:
    """Version 1 saved sentences under any suffix but those of DIMACS. Such a file is known by its
    standard spelling. A table has that too only if it is one column of plain or quoted rules."""
    lines = text.splitlines()
    if not lines or (role_of(lines[0].strip('"')) == "rule" and lines[0][0] != "#"):
        return None
    try:
        parse_document("\n".join(lines[:5]))
        document = parse_document(text, file)
    except ParseError:
        return None
    if normalize("".join(kb_lines(document))).replace('"', "") != text.replace('"', ""):
        return None
    quoted = [line for line in lines if re.fullmatch(r'"[^"]*"', line)]
    as_cells = [line for line in quoted if len(quoted) == len(lines) or re.search("[,;]", line)]
    inside = "\n".join(
        line for line in lines if line[:1] + line[-1:] != '""' or line.count('"') > 2
    )
    return (
        None
        if any(line not in inside and sentences_in(line[1:-1]) for line in as_cells[:50])
        else document
    )


def _read(text: str, file: str) -> Document:
    lines, candidates = text.split("\n"), list(tables(text))
    try:
        headed = (
            (separator, rows, layout)
            for separator, rows in candidates
            if (layout := layout_by_header(rows))
        )
        separator, rows, found = next(headed, (*candidates[0], None))
        found = found or (layout_by_content(rows) if rows else Layout(0, 0, None))
        refuse_truth_values(rows, found)
    except UnclearError as unclear:
        line = unclear.row.cells[0].line
        message = f"row {unclear.row.number}: {unclear.message}"
        raise ParseError(message, file, line, 1, lines[line - 1]) from None
    return _Table(file, lines, separator, found).read(rows)


class _Table:
    def __init__(self, file: str, lines: list[str], separator: str, layout: Layout) -> None:
        self._file, self._lines, self._separator, self._layout = file, lines, separator, layout
        self._document = Document([])
        self._labelled: dict[str, int] = {}
        self._comments: list[str] = []
        self._has_bare_cells = False
        self._unused = Unused(file)
        self._taken: list[Row] = []

    def read(self, rows: list[Row]) -> Document:
        layout, document = self._layout, self._document
        titles = [row for row in rows[: layout.first] if row is not layout.header]
        self._comments = [_comment(cell.text for cell in row.cells) for row in titles]
        body = rows[layout.first :]
        self._has_bare_cells = any(
            cell.written == cell.text != "" for row in body for cell in row.cells[layout.rule :][:1]
        )
        if errors := list(islice(self._errors(body), MOST_ERRORS)):
            raise ParseError.together(errors)
        written = body[-1].text(layout.label) if body else ""
        if is_like_query_label(written, True) and body[-1].text(layout.rule)[:1] not in "∴":
            document.ambiguities.append(
                f"{self._location(body[-1])}: {written} is read as a label, so its rule is told "
                f"as a fact: start the rule with ∴ to ask it, or write {quote(written)} for a label"
            )
        if layout.ambiguity:
            document.ambiguities.append(f"{self._location(body[0])}: {layout.ambiguity}")
        if layout.header and not body:
            document.ambiguities.append(f"{printable(self._file)}: it is empty, but for its header")
        document.closing_comments = [] if self._comments == [NO_SENTENCES] else self._comments
        UnusedCells(layout, document, self._unused).report(titles, self._taken)
        self._unused.warn()
        return document

    def _errors(self, rows: list[Row]) -> Iterator[ParseError]:
        for row in rows:
            try:
                self._take(self._rejoined(row))
            except ParseError as error:
                yield error

    def _take(self, row: Row) -> None:
        layout = self._layout
        text, label = row.text(layout.rule), row.text(layout.label) or None
        label = unquote(label) or None if label and re.fullmatch(QUOTED, label) else label
        others = [
            cell
            for index, cell in enumerate(row.cells)
            if index not in (layout.rule, layout.label) and cell.text
        ]
        if layout.header and [each.text for each in row.cells] == [
            each.text for each in layout.header.cells
        ]:
            return
        self._taken.append(row)
        if layout.header and any(cell.text for cell in row.cells[len(layout.header.cells) :]):
            raise self._error(
                "it has more cells than the header: put quotes around a cell with a "
                "separator in it",
                row,
            )
        if re.match(_SPREADSHEET_ERROR, text):
            raise self._error(
                "the spreadsheet took this rule for a formula: format the column as text, "
                "and type it again",
                row,
            )
        if not text:
            if any(is_evident_rule(cell.text) for cell in row.cells if cell.text[:1] != "#"):
                raise self._error("its rule is not in the column of rules", row)
            self._comments.append(_comment(cell.text for cell in row.cells))
            return
        found = self._parsed(row, row.cells[layout.rule])
        if found.lets:
            raise self._error("a table cannot hold let: put it in a .kb file with its rules", row)
        if len(found.entries) > 1 and label:
            raise self._error("a label names one rule: join these with &, or give each a row", row)
        source = Source(self._file, row.cells[layout.rule].line)
        for each in [*found.entries, *found.queries]:
            if label and each.label not in (None, label):
                self._unused.add(
                    source.line,
                    f"the label {shorten(spell_label(each.label or ''))}",
                    "the row has another in its column of labels",
                )
        for entry in found.entries:
            beside = _comment([entry._comment_beside, *(cell.text for cell in others)])
            self._add(
                row,
                Entry(
                    entry.sentence,
                    label or entry.label,
                    source,
                    (*self._comments, *entry._comments_above),
                    beside,
                ),
            )
            self._comments = []
        self._comments += found.closing_comments
        self._document.queries += [
            replace(each, label=label or each.label, source=source) for each in found.queries
        ]
        self._document.spellings.update(found.spellings)
        self._document.ambiguities += [
            f"{self._location(row)}: {ambiguity.partition(': ')[2]}"
            for ambiguity in found.ambiguities
        ]

    def _add(self, row: Row, entry: Entry) -> None:
        if entry.label is not None:
            earlier = self._labelled.setdefault(entry.label, row.number)
            if earlier != row.number:
                raise self._error(
                    f"the label {shorten(spell_label(entry.label))} is also in row {earlier}", row
                )
        self._document.entries.append(entry)

    def _parsed(self, row: Row, cell: Cell) -> Document:
        # A spreadsheet keeps a cell from being a formula with ' before it, or with ="...".
        guarded = re.fullmatch(
            r"""(?:'(?=[-+=])|=(?=[A-Z]+\())(.*)|="(.*)\"""", cell.text, re.DOTALL
        )
        text = (guarded[1] or guarded[2].replace('""', '"')) if guarded else cell.text
        try:
            return parse_document(text)
        except ParseError as error:
            # Quotes that the table did not need, where other cells have none, are the rule's own.
            is_needless = not re.search(rf'["\n{re.escape(self._separator)},;]', cell.text)
            if (
                self._has_bare_cells
                and is_needless
                and cell.written != cell.text
                and re.fullmatch(r"[\w '’.-]+", text)
            ):
                return parse_document(cell.written)
            message = f"row {row.number}: {error.message}"
            raise ParseError(
                message, self._file, cell.line + error.line - 1, error.column, error.text
            ) from None

    def _rejoined(self, row: Row) -> Row:
        """A table that was typed by hand may lack the quotes around atmost(1, A, B)."""
        at, cells = self._layout.rule, row.cells
        text = row.text(at)
        ends = [index for index in range(at + 1, len(cells)) if cells[index].text.endswith(".")]
        if ":-" in text and not text.endswith(".") and ends and row.cells[at].written == text:
            whole = self._separator.join(cell.written for cell in cells[at : ends[0] + 1])
            if sentences_in(whole):
                return Row(
                    row.number,
                    [*cells[:at], Cell(whole, whole, cells[at].line), *cells[ends[0] + 1 :]],
                )
        for end in range(at + 1, len(cells)) if self._separator == "," else ():
            if sum(map(text.count, "([")) <= sum(map(text.count, ")]")):
                break
            text = f"{text},{cells[end].written}"
            if (
                text[-1:] != ","
                and sum(map(text.count, "([")) == sum(map(text.count, ")]"))
                and sentences_in(text)
            ):
                return Row(
                    row.number, [*cells[:at], Cell(text, text, cells[at].line), *cells[end + 1 :]]
                )
        return row

    def _location(self, row: Row) -> str:
        return f"{printable(self._file)}:{row.cells[0].line}: row {row.number}"

    def _error(self, message: str, row: Row) -> ParseError:
        line = row.cells[0].line
        return ParseError(
            f"row {row.number}: {message}", self._file, line, 1, self._lines[line - 1]
        )


def _comment(texts: Iterable[str]) -> str:
    words = "; ".join(
        " ".join(re.sub(r"^(?:#|//) ?", "", text).split("\n")) for text in texts if text
    )
    return f"# {words}" if words else ""
