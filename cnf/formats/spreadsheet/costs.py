"""A table of sentences and their costs. Each row gives a cost, an error or a warning."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from cnf.entry import Source
from cnf.errors import AmbiguityWarning, ParseError, printable, shorten, warn
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formats.spreadsheet import headings
from cnf.formats.spreadsheet.amounts import Amount, has_magnitude, read_amount, shown_mark
from cnf.formats.spreadsheet.cells import Row, tables
from cnf.formats.spreadsheet.columns import UnclearError, may_be_compound, role_of
from cnf.formats.spreadsheet.cost_columns import (
    DECIMAL_COMMA,
    CostLayout,
    cost_layout,
    is_index,
    is_priced,
    stands_for_amount,
)
from cnf.formats.unused import Unused
from cnf.parsing.parser import normalize, parse, parse_from
from cnf.sentence import Sentence, Symbol
from cnf.text.names import QUOTED, spell_name
from cnf.text.numbers import spell_number
from cnf.text.suggestions import closest

_MOST_HINTS = 20
_TOTAL = r"(?i)(?:grand |sub-?)?(?:total|sum|summe|gesamt|totale|totaal|suma|итого|合計|合计)s?:?"


class Cost(NamedTuple):
    name: str
    amount: Fraction
    source: Source
    sentence: Sentence


class _Priced(NamedTuple):
    row: Row
    name: str
    amount: Amount


def read_costs(
    source: Readable,
    known: Container[str],
    column: str | None = None,
    nearest: Callable[[str], str | None] = lambda _: None,
) -> list[Cost]:
    """The costs of sentences over the `known` symbols.

    `column` is the heading of the amounts. `nearest` finds a known name for a misspelt one.
    """
    file, text = name_of(source), normalize(read_utf8(source).decode())
    is_known = cache(partial(_is_known, known=known))
    separator, rows = max(
        tables(text),
        key=lambda table: (
            any(is_priced(row, is_known) for row in table[1]),
            any(is_known(text) for row in table[1] if row.cells[1:] for text in row.filled()),
        ),
    )
    try:
        layout = cost_layout(rows, is_known, column)
    except UnclearError as unclear:
        raise _error(file, separator, unclear.row, unclear.message) from None
    if layout is None:
        raise ParseError("there is no row with a name and a cost", file)
    return _Table(file, separator, layout, known, nearest).costs(rows)


def _sentence(
    name: str, known: Container[str], read: Callable[[str], Sentence] = parse
) -> Sentence:
    # In "Screw #10" the # starts no comment.
    if name in known or re.search(r"(?:#|//)(?:\S| *[0-9])", re.sub(QUOTED, "", name)):
        return Symbol(name)
    try:
        return read(name)
    except ParseError:
        return Symbol(name)


def _is_known(text: str, known: Container[str]) -> bool:
    if text in known or not may_be_compound(text):
        return text in known
    # This is a test of any cell. Only a cell that is then used should draw the parser's warnings.
    symbols = _sentence(text, known, lambda cell: parse_from(cell, "", lambda _: None)).symbols
    return bool(symbols) and all(each in known for each in symbols)


def _error(file: str, separator: str, row: Row, message: str, about: str = "") -> ParseError:
    text = separator.join(cell.written for cell in row.cells)
    return ParseError(
        message, file, row.cells[0].line, max(text.rfind(about), 0) + 1 if about else 1, text
    )


class _Table:
    def __init__(
        self,
        file: str,
        separator: str,
        layout: CostLayout,
        known: Container[str],
        nearest: Callable[[str], str | None],
    ) -> None:
        self._file, self._separator, self._layout = file, separator, layout
        self._known, self._nearest = known, nearest
        self._error = partial(_error, file, separator)
        self._unused = Unused(file)
        self._sentences: dict[str, Sentence] = {}
        self._hints_left = _MOST_HINTS

    def costs(self, rows: list[Row]) -> list[Cost]:
        header = self._layout.header
        priced: list[_Priced] = []
        for row in rows:
            if header and row.filled() == header.filled():
                self._check_header(row)
                continue
            is_above = row.number < header.number if header else not priced
            if amount := self._amount(row, is_above):
                priced.append(_Priced(row, self._layout.name_in(row), amount))
        self._check_units(priced)
        self._report_columns([each.row for each in priced])
        costs = self._valued(priced)
        self._unused.warn()
        return costs

    def _check_header(self, row: Row) -> None:
        """A first row with a misspelt name and no amount looks like a header."""
        name = self._layout.name_in(row)
        if not name or headings.is_item(name) or headings.cost_rank(row.text(self._layout.amount)):
            return
        close = self._nearest(name)
        if close and closest(close.casefold(), [name.casefold()], cutoff=0.8):
            self._skip(row, f"it is taken for the header; did you mean {shorten(close)}?")

    def _amount(self, row: Row, is_above: bool) -> Amount | None:
        """None for a row that gives no cost. `is_above` says that it may be a title."""
        name, text = self._layout.name_in(row), row.text(self._layout.amount)
        if self._is_comment(row):
            if read_amount(text) or name in self._known:
                self._skip(row, "it starts with #, so it is taken for a comment")
            return None
        if name and name not in self._sentences:
            self._sentences[name] = _sentence(name, self._known)
        symbols = self._sentences[name].symbols if name else ()
        unknown = next((each for each in symbols if each not in self._known), None)
        if not name or unknown is not None:
            is_title = is_above and not stands_for_amount(text)
            if not is_title or any(each in self._known for each in [*symbols, *row.filled()]):
                self._skip(row, self._no_symbol(unknown))
            return None
        self._check_width(row)
        if not text:
            column = headings.column_name(self._layout.header, self._layout.amount)
            self._skip(row, f"it has no cost, as {column} is empty: write 0 if it is free")
            return None
        if amount := read_amount(text):
            return amount
        advice = ": write the number in full" if has_magnitude(text) else ""
        raise self._error(row, f"{shorten(text)} is no amount{advice}", text)

    def _is_comment(self, row: Row) -> bool:
        first = row.cells[0]
        if not first.written.startswith("#") or first.text in self._known:
            return False
        return 0 in self._layout.names or not re.fullmatch(r"#[\w-]*\d", first.text)

    def _no_symbol(self, name: str | None) -> str:
        if name is None:
            column = headings.column_name(self._layout.header, self._layout.names[0])
            return f"it has no name in {column}"
        if re.fullmatch(_TOTAL, name):
            return "it is taken for a total, as there is no symbol of that name"
        if not self._hints_left:
            return "it has an unknown symbol"
        self._hints_left -= 1
        close = self._nearest(name)
        hint = f"; did you mean {shorten(spell_name(close))}?" if close else ""
        return f"there is no symbol {shorten(spell_name(name))}{hint}"

    def _check_width(self, row: Row) -> None:
        """A separator without quotes moves the later cells into the wrong columns."""
        header, after = self._layout.header, self._layout.amount + 1
        if not header:
            return
        is_split = self._may_be_split(row)
        is_longer = len(row.cells) > len(header.cells)
        if any(cell.text for cell in row.cells[len(header.cells) :]) or (
            is_split and (not header.text(after) or (is_longer and not row.cells[-1].text))
        ):
            raise self._error(
                row,
                f"this row has {len(row.cells)} cells, more than the header ({DECIMAL_COMMA})",
            )

    def _may_be_split(self, row: Row) -> bool:
        """Whether the amount and the next cell together read as one amount, such as 1,200."""
        at = self._layout.amount
        return (
            self._separator == ","
            and bool(re.match(r"[0-9]{1,3}(?![0-9])", row.text(at + 1)))
            and bool(re.fullmatch(r"[^,]*[0-9]", row.text(at)))
            and bool(read_amount(f"{row.text(at)},{row.text(at + 1)}"))
        )

    def _check_units(self, priced: list[_Priced]) -> None:
        header = self._layout.header
        groups = [{each.amount.currency for each in priced}] + [
            {each.row.text(column).upper() for each in priced}
            for column, cell in enumerate(header.cells if header else ())
            if headings.is_currency(cell.text)
        ]
        for group in groups:
            if len(currencies := sorted(group - {""})) > 1:
                raise ParseError(
                    f"the costs are in {shorten(' and '.join(currencies))}: use one currency",
                    self._file,
                )
        odd = next((each for each in priced if not each.amount.has_known_unit), None)
        if odd and "" in groups[0]:
            raise self._error(
                odd.row,
                f"{shorten(odd.amount.currency)} is no known currency, and other costs have no "
                f"unit: write them all in one unit",
                odd.row.text(self._layout.amount),
            )

    def _report_columns(self, rows: list[Row]) -> None:
        header, names, amount = self._layout
        taken = headings.column_name(header, amount)
        for column in range(max((len(row.cells) for row in rows), default=0)):
            texts = [text for row in rows if (text := row.text(column))]
            if column in (*names, amount) or not texts:
                continue
            heading = header.text(column) if header else ""
            is_harmless = (
                (not heading and len(texts) == len(rows) and is_index(texts))
                or headings.is_descriptive(heading)
                or headings.is_currency(heading)
                or role_of(heading) in ("label", "comment")
            )
            # In a column of numbers that is reported anyway, one more number is no sign of a split.
            if column == amount + 1 and (is_harmless or not all(map(read_amount, texts))):
                self._report_split_amounts(rows)
            if not is_harmless:
                self._unused.add(
                    (header or rows[0]).cells[0].line,
                    headings.column_name(header, column),
                    f"the costs are taken from {taken} alone: choose another with --column, or "
                    f"head this one comment",
                )

    def _report_split_amounts(self, rows: list[Row]) -> None:
        at = self._layout.amount
        for row in filter(self._may_be_split, rows):
            rest = row.text(at + 1)
            self._unused.add(
                row.cells[0].line,
                f"the {shorten(rest)} of {shorten(f'{row.text(at)},{rest}')} in row {row.number}",
                "an amount without quotes may have been split in two at its comma: put it in "
                "quotes, or put ; between the columns",
            )

    def _valued(self, priced: list[_Priced]) -> list[Cost]:
        shown = shown_mark(each.amount for each in priced)
        mark = shown or ("," if self._separator == ";" else ".")
        costs: dict[str, Cost] = {}
        ambiguities = []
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
            source = Source(self._file, row.cells[0].line)
            if shown is None and not amount.digits.isdigit():
                ambiguities.append(
                    f"{source}: {amount.digits} is read as "
                    f"{spell_number(abs(value))}: to leave no doubt, give a cost two decimals"
                )
            costs[name] = Cost(name, value, source, self._sentences[name])
        found = list(costs.values())
        for message in [*ambiguities[:1], *_counted_twice(found)[:_MOST_HINTS]]:
            warn(printable(message), AmbiguityWarning)
        return found

    def _skip(self, row: Row, reason: str) -> None:
        shown = shorten(self._separator.join(row.filled()))
        self._unused.add(row.cells[0].line, f"the row {shown}", reason)


def _counted_twice(costs: list[Cost]) -> list[str]:
    """Warnings of a sentence with two spellings, and of a total that is also a symbol."""
    first: dict[Sentence, Cost] = {}
    ambiguities = [
        f"{cost.source}: {shorten(cost.name)} has a cost on line {earlier.source.line} too, and "
        f"the two are added: join the rows"
        for cost in costs
        if (earlier := first.setdefault(cost.sentence, cost)) is not cost
    ]
    is_total = len(costs) > 2 and re.fullmatch(_TOTAL, costs[-1].name)
    if is_total and costs[-1].amount == sum(each.amount for each in costs[:-1]):
        ambiguities.append(
            f"{costs[-1].source}: {costs[-1].name} is read as the cost of that symbol, but it is "
            f"the sum of the rows above: delete it if it is a total"
        )
    return ambiguities
