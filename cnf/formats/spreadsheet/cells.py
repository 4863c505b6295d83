"""From text to rows of cells.

The csv module will not do: it would take the quotes off `"a b" => c`, which some spreadsheets
write as it stands, and it does not tell where a cell starts or whether it was quoted.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_SEPARATORS = "\t;,"
_DECLARATION = r'"?sep=(\\t|.)"?[\t;, ]*\n'


class Cell(NamedTuple):
    text: str
    written: str  # with its quotes
    line: int


class Row(NamedTuple):
    number: int  # as a spreadsheet counts
    cells: list[Cell]

    def text(self, column: int | None) -> str:
        return self.cells[column].text if column is not None and column < len(self.cells) else ""

    def filled(self) -> list[str]:
        return [cell.text for cell in self.cells if cell.text]


class Record(NamedTuple):
    """A row without the details of its cells, for tables that have millions of them."""

    number: int
    line: int
    texts: list[str]


def tables(text: str) -> Iterator[tuple[str, list[Row]]]:
    """The text under each separator that it may have, the likeliest first. "" is one column."""
    for separator, body, line in separators(text):
        yield separator, _rows(body, separator, line)


def separators(text: str) -> Iterator[tuple[str, str, int]]:
    """Each possible separator, the text after any `sep=` line, and the line where that starts."""
    if declared := re.match(_DECLARATION, text, re.IGNORECASE):
        yield declared[1].replace("\\t", "\t"), text[declared.end() :], 2
        return
    sample = re.sub(r'"[^"]*"|\([^()\n]*\)|\[[^\[\]\n]*\]', "", text[:20_000]).split("\n")
    lines_with = {each: sum(each in line for line in sample) for each in _SEPARATORS}
    found = sorted(filter(lines_with.get, _SEPARATORS), key=lambda each: -lines_with[each])
    # | also means "or", so it separates columns only if the header uses it.
    if re.search(r"(?im)^ *(?:label|id|name) *\| *rule\b|^ *rule *\| *comment", text[:1000]):
        found = ["|"]
    for separator in [*found, ""]:
        yield separator, text, 1


def records(text: str, separator: str, line: int) -> Iterator[Record]:
    """The rows of `tables`, and the empty ones too. A line without quotes is split at once."""
    cell, at, number = _cell_pattern(text, separator), 0, 0
    while at < len(text):
        start, end = at, text.find("\n", at)
        plain = text[at:] if end < 0 else text[at:end]
        if separator and '"' not in plain:
            texts, at = list(map(str.strip, plain.split(separator))), at + len(plain) + 1
        else:
            texts = []
            while found := cell.match(text, at):
                written = text[at : found.start(2)]
                texts.append((written if found[1] is None else found[1].replace('""', '"')).strip())
                at = found.end()
                if found[2] in ("\n", ""):
                    break
        number += 1
        yield Record(number, line, texts)
        line += text.count("\n", start, at)


def _cell_pattern(text: str, separator: str) -> re.Pattern[str]:
    end = re.escape(separator) + "\n"
    # Where the header's bars have no spaces, one with spaces is an "or".
    spaced = r" \| |" if separator == "|" and " | " not in text.partition("\n")[0] else ""
    return re.compile(rf'(?: *"([^"]*(?:""[^"]*)*)" *|(?:{spaced}[^{end}])*)([{end}]|\Z)')


def _rows(text: str, separator: str, line: int) -> list[Row]:
    cell, rows, at = _cell_pattern(text, separator), [Row(1, [])], 0
    while at < len(text):
        found = cell.match(text, at)
        assert found
        written = text[at : found.start(2)]
        content = written if found[1] is None else found[1].replace('""', '"')
        rows[-1].cells.append(Cell(content.strip(), written.strip(), line))
        line, at = line + found[0].count("\n"), found.end()
        if found[2] == "\n":
            rows.append(Row(len(rows) + 1, []))
    return [row for row in rows if any(each.text for each in row.cells)]
