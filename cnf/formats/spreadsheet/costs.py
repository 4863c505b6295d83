"""A table of names and their costs."""

from __future__ import annotations

import re
from collections.abc import Container
from fractions import Fraction
from typing import NamedTuple

from cnf.entry import Source
from cnf.errors import AmbiguityWarning, ParseError, printable, shorten, warn
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formats.spreadsheet.amounts import Amount, read_amount, shown_mark
from cnf.formats.spreadsheet.cells import Row, tables
from cnf.numbers import spell_number
from cnf.parsing.parser import normalize


class Cost(NamedTuple):
    name: str
    amount: Fraction
    source: Source


def read_costs(source: Readable, known: Container[str]) -> list[Cost]:
    """Rows above the first amount are a title or a header, unless they start with a known name."""
    file, text = name_of(source), normalize(read_utf8(source).decode())
    faults = []
    for separator, rows in tables(text):
        try:
            return _Table(file, separator, rows).costs(known)
        except ParseError as error:
            faults.append(error)
    raise faults[0]


class _Table:
    def __init__(self, file: str, separator: str, rows: list[Row]) -> None:
        self._file, self._separator = file, separator
        self._rows = [row for row in rows if not row.cells[0].written.startswith("#")]

    def costs(self, known: Container[str]) -> list[Cost]:
        priced: list[tuple[Row, str, Amount]] = []
        for row in self._rows:
            filled = [cell.text for cell in row.cells if cell.text]
            if len(filled) == 2 and filled[1] in known and filled[0] not in known:
                filled = filled[::-1] if read_amount(filled[0]) else filled
            amount = read_amount(filled[-1]) if len(filled) == 2 else None
            if amount:
                priced.append((row, filled[0], amount))
            elif len(filled) == 1 and filled[0] in known:
                warn(f"{self._place(row)}: {shorten(filled[0])} has no cost", AmbiguityWarning)
            elif len(filled) > 2 and (priced or any(map(read_amount, filled))):
                raise self._error(
                    row,
                    f"this row has {len(filled)} cells, not a name and a cost (a decimal "
                    f"comma needs quotes, or ; between the columns)",
                )
            elif (
                priced
                or filled[0] in known
                or (len(filled) == 2 and re.match(r"\W*[0-9]", filled[1]))
            ):
                raise self._error(row, f"{shorten(filled[-1])} is no amount", filled[-1])
        if not priced:
            raise ParseError("there is no row with a name and a cost", self._file)
        currencies = sorted({amount.currency for _, _, amount in priced} - {""})
        if len(currencies) > 1:
            raise ParseError(
                f"the costs are in {shorten(' and '.join(currencies))}: use one currency",
                self._file,
            )
        return self._valued(priced)

    def _valued(self, priced: list[tuple[Row, str, Amount]]) -> list[Cost]:
        shown = shown_mark(amount for _, _, amount in priced)
        mark = shown or ("," if self._separator == ";" else ".")
        costs: dict[str, Cost] = {}
        doubts = []
        for row, name, amount in priced:
            value = amount.value(mark)
            if value is None:
                raise self._error(
                    row, f"{amount.digits} does not fit the decimal mark {mark!r} of this table"
                )
            if name in costs:
                raise self._error(
                    row, f"{shorten(name)} has a cost already, on line {costs[name].source.line}"
                )
            if shown is None and not amount.digits.isdigit():
                doubts.append(
                    f"{self._place(row)}: {amount.digits} is read as "
                    f"{spell_number(abs(value))}: to leave no doubt, give a cost two decimals"
                )
            costs[name] = Cost(name, value, Source(self._file, row.cells[0].line))
        for doubt in doubts[:1]:
            warn(doubt, AmbiguityWarning)
        return list(costs.values())

    def _place(self, row: Row) -> str:
        return f"{printable(self._file)}:{row.cells[0].line}"

    def _error(self, row: Row, message: str, about: str = "") -> ParseError:
        text = self._separator.join(cell.written for cell in row.cells)
        column = max(text.rfind(about), 0) + 1 if about else 1
        return ParseError(message, self._file, row.cells[0].line, column, text)
