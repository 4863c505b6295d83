"""A table such as `id,features`, in which one cell lists the names that are on."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.entry import Source
from cnf.errors import shorten
from cnf.formats.configurations.configuration import Configuration, Symbols, spoil
from cnf.formats.configurations.values import heads_ids, heads_names
from cnf.formats.spreadsheet.cells import Record


def read_listing_cells(
    records: Iterator[Record], file: str, symbols: Symbols
) -> list[Configuration] | None:
    """None unless the table has just those two columns, and some cell lists several symbols."""
    filled = (row for row in records if any(row.texts))
    header = next(filled, None)
    if header is None or len(header.texts) != 2 or any(map(symbols.find, header.texts)):
        return None
    ids, names = header.texts
    if not (heads_ids(ids) and names and heads_names(names)):
        return None
    rows = [(row, _names("".join(row.texts[1:2]), symbols)) for row in filled]
    if not any(sum(symbols.find(name) is not None for name in listed) > 1 for _, listed in rows):
        return None
    found = []
    for row, listed in rows:
        label = row.texts[0] or f"row {row.number}"
        order = Configuration(label, Source(file, row.line), lists_only_on=True)
        if not row.texts[1:]:
            spoil(order, "the row ends after its first cell")
        if stray := max(row.texts[2:], default=""):
            spoil(order, f"the cell {shorten(repr(stray))} has no heading")
        for name in listed:
            symbols.choose(order, name, True)
        found.append(order)
    return found


def _names(cell: str, symbols: Symbols) -> list[str]:
    if symbols.find(cell) is not None:
        return [cell]
    return [name for part in re.split(r"[;,|\n]", cell) if (name := part.strip())]
