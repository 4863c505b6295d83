"""Rows as CSV and as aligned text."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from cnf.errors import printable


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([header, *(map(_csv_cell, row) for row in rows)])
    return text.getvalue()


def aligned_lines(header: Sequence[str], rows: Iterable[Sequence[str]], left: int) -> Iterator[str]:
    """The first `left` columns are flush left, and the rest flush right."""
    table = [list(map(printable, row)) for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = [
            cell.ljust(width) if index < left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        yield "  ".join(cells).rstrip()


def _csv_cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.8g}"
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        is_formula = value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{printable(value)}" if is_formula else printable(value)
    return value
