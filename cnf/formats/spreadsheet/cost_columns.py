"""Which columns of a table of costs hold the names and the amounts, and which row is its header."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cnf.errors import shorten
from cnf.formats.spreadsheet import headings
from cnf.formats.spreadsheet.amounts import read_amount
from cnf.formats.spreadsheet.cells import Row
from cnf.formats.spreadsheet.columns import UnclearError, is_evident_rule, is_unique, role_of

IsKnown = Callable[[str], bool]

DECIMAL_COMMA = "a decimal comma needs quotes, or ; between the columns"
_PLACEHOLDER = (
    r"(?i)tb[acd]|todo|n\.?[/ ]?a\.?|k\.? ?a\.?|none|null|nan|free|unknown|pending|poa|on request"
    r"|auf anfrage|incl(?:\.|uded)?|[-–—?]+|#.*[!?]|#n/a|\W*[0-9].*"
)


class CostLayout(NamedTuple):
    header: Row | None
    names: list[int]  # several if the names are indented, and then a row fills only one
    amount: int

    def name_in(self, row: Row) -> str:
        return next(filter(None, map(row.text, self.names)), "")


def stands_for_amount(text: str) -> bool:
    """Whether it is an amount, starts like one, or is a placeholder such as TBD."""
    return bool(re.fullmatch(_PLACEHOLDER, text) or read_amount(text))


def is_priced(row: Row, is_known: IsKnown) -> bool:
    texts = row.filled()
    return len(texts) > 1 and any(map(read_amount, texts)) and any(map(is_known, texts))


def cost_layout(rows: Sequence[Row], is_known: IsKnown, chosen: str | None) -> CostLayout | None:
    """None if no row has two cells. `chosen` is the heading of the amounts, if the user gave it."""
    header = _header(rows, is_known, chosen)
    below = [row for row in rows if not header or row.number > header.number]
    body = [row for row in below if any(map(is_known, row.filled()))]
    # If no name is known, the rows are still read, so that each gets its own message.
    body = body or [row for row in below if len(row.filled()) > 1]
    if not body:
        return None
    used = sorted({column for row in [*body, header or body[0]] for column in _columns(row)})
    names = _name_columns(body, header, used, is_known)
    others = [column for column in used if column not in names]
    if chosen is not None:
        return CostLayout(header, names, _chosen_column(header, others, chosen, rows[0]))
    return CostLayout(header, names, _amount_column(body, header, others)) if others else None


def _columns(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if cell.text]


def _header(rows: Sequence[Row], is_known: IsKnown, chosen: str | None) -> Row | None:
    end = next((at for at, row in enumerate(rows) if is_priced(row, is_known)), len(rows))
    above = rows[:end]
    headed = [
        row
        for row in above
        if any(
            text.casefold() == (chosen or "").casefold() or headings.cost_rank(text)
            for text in row.filled()
        )
        and (len(row.filled()) > 1 or not row.text(0))
    ]
    unheaded = [
        row
        for row in above
        if len(row.filled()) > 1
        and not row.cells[0].written.startswith("# ")
        and not any(is_known(text) or is_evident_rule(text) for text in row.filled())
        and _may_be_headings(row.filled())
    ]
    # A row such as "Currency,EUR" may stand above the header, which is at least as wide.
    return max([*reversed(headed), *unheaded], key=lambda row: len(row.filled()), default=None)


def _may_be_headings(texts: Sequence[str]) -> bool:
    """Numbers head columns too: years in "Item,2023,2024", or quantities in "Item,10,100"."""
    numbers = [text for text in texts if stands_for_amount(text)]
    signs = [
        len(numbers) > 1,
        all(map(headings.is_period, numbers)),
        any(map(headings.is_item, texts)),
    ]
    # One sign alone also fits a row of costs with an unknown name.
    return not numbers or sum(signs) > 1


def is_index(texts: Sequence[str]) -> bool:
    """Whether they count the rows, from 0 or 1."""
    return any(list(texts) == [str(start + at) for at in range(len(texts))] for start in (0, 1))


def _holds_no_costs(body: Sequence[Row], header: Row, column: int) -> bool:
    heading = header.text(column)
    if not heading:
        return column == 0 and is_index([row.text(column) for row in body])
    return (
        headings.is_descriptive(heading)
        or headings.is_identifier(heading)
        or role_of(heading) in ("label", "comment")
    )


def _name_columns(
    body: Sequence[Row], header: Row | None, used: list[int], is_known: IsKnown
) -> list[int]:
    counts = Counter(
        column for row in body for column in _columns(row) if is_known(row.text(column))
    )
    columns = sorted(counts)
    if not columns:
        return [next((each for each in used if not read_amount(body[0].text(each))), used[0])]
    if len(columns) == 1 or len(used) == 2:
        return [max(columns, key=counts.__getitem__)]
    if header:
        if len(items := [each for each in columns if headings.is_item(header.text(each))]) == 1:
            return items
        columns = [each for each in columns if not headings.is_descriptive(header.text(each))]
        columns = columns or sorted(counts)
    if all(sum(bool(row.text(each)) for each in columns) <= 1 for row in body):
        return columns
    complete = [each for each in columns if counts[each] == len(body) and is_unique(body, each)]
    if len(complete) == 1:
        return complete
    listed = " and ".join(headings.column_name(header, each) for each in columns[:2])
    raise UnclearError(
        f"{listed} both hold symbols: head one of them Symbol, or join them, as in A & B",
        header or body[0],
    )


def _chosen_column(header: Row | None, others: list[int], chosen: str, top: Row) -> int:
    if not header:
        raise UnclearError(f"there is no header, so no column is called {shorten(chosen)}", top)
    found = [each for each in others if header.text(each) == chosen] or [
        each for each in others if header.text(each).casefold() == chosen.casefold()
    ]
    if len(found) != 1:
        fault = "several columns are" if found else "no column of amounts is"
        raise UnclearError(f"{fault} called {shorten(chosen)}", header)
    return found[0]


def _amount_column(body: Sequence[Row], header: Row | None, others: list[int]) -> int:
    if len(others) == 1 and (
        not header
        or headings.is_rating(header.text(others[0]))
        or not _holds_no_costs(body, header, others[0])
    ):
        return others[0]
    found = [each for each in others if any(read_amount(row.text(each)) for row in body)]
    if not header:
        if len(found) > 1:
            row = max(body, key=lambda row: len(row.filled()))
            width = _columns(row)[-1] + 1
            fault = f"this row has {width} cells, and" if width > 2 else "in this table"
            raise UnclearError(
                f"{fault} several columns hold numbers: add a header that calls one of them Cost "
                f"({DECIMAL_COMMA})",
                row,
            )
        return (found or others)[0]
    ranks = {each: headings.cost_rank(header.text(each)) for each in others}
    if best := max(ranks.values()):
        found = [each for each in others if ranks[each] == best]
    else:
        found = [each for each in found if not _holds_no_costs(body, header, each)]
        found = [each for each in found if header.text(each)] or found
    if not found:
        raise UnclearError("no column holds costs: head one Cost, or name it with --column", header)
    if len(found) > 1:
        listed = " or ".join(headings.column_name(header, each) for each in found[:5])
        raise UnclearError(f"the costs may be in {listed}: choose one with --column", header)
    return found[0]
