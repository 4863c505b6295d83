"""Tables of configurations: one in each row, one in each column, or a row for each choice.

The layout is told from where the symbols stand: along a row, or down a column.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from cnf.entry import Source
from cnf.errors import AmbiguityWarning, ParseError, printable, shorten, warn
from cnf.formats.configurations import values
from cnf.formats.configurations.configuration import Configuration, Symbols, spoil
from cnf.formats.configurations.listing_cells import read_listing_cells
from cnf.formats.configurations.values import VALUES, is_value, word_of
from cnf.formats.spreadsheet.cells import Record, records, separators
from cnf.formats.unused import Unused

_ROWS_EXAMINED = 30


def read_table(text: str, file: str, symbols: Symbols, empty: str | None) -> list[Configuration]:
    def symbols_found(candidate: tuple[str, str, int]) -> int:
        separator, body, line = candidate
        rows = islice(records(body, separator, line), _ROWS_EXAMINED)
        return sum(symbols.find(cell) is not None for row in rows for cell in row.texts)

    candidates = list(separators(text))
    if "|" in text.partition("\n")[0]:
        candidates.insert(-1, ("|", text, 1))
    for separator, body, line in candidates:
        if found := read_listing_cells(_kept(body, separator, line, symbols), file, symbols):
            return found
    separator, body, line = max(candidates, key=symbols_found)
    return _Table(list(_kept(body, separator, line, symbols)), file, symbols, empty).read()


def _kept(body: str, separator: str, line: int, symbols: Symbols) -> Iterator[Record]:
    """The rows, with the ignored columns emptied from the first row that heads one."""
    ignored: set[int] = set()
    for row in records(body, separator, line):
        if symbols.ignored and not ignored:
            ignored = {at for at, text in enumerate(row.texts) if text in symbols.ignored}
        if ignored:
            row = row._replace(texts=["" if at in ignored else x for at, x in enumerate(row.texts)])
        yield row


def _cell(row: Record, column: int) -> str:
    return row.texts[column] if column < len(row.texts) else ""


def _filled(row: Record) -> int:
    return len(row.texts) - row.texts.count("")


class _Table:
    def __init__(self, rows: list[Record], file: str, symbols: Symbols, empty: str | None) -> None:
        self._rows = [row for row in rows if any(row.texts)]
        self._empty_rows = [row for row in rows if row.texts[1:] and not any(row.texts)]
        self._file, self._symbols, self._unused = file, symbols, Unused(file)
        self._empty, self._is_empty_stated = False if empty == "off" else None, empty is not None
        self._seen: set[str] = set()  # the cells that were read as values

    def read(self) -> list[Configuration]:
        if not self._rows:
            return []
        self._drop_titles()
        column = self._column_of_names()
        found = list(self._by_row() if column is None else self._by_column(column))
        self._unused.warn()
        self._warn_of_marks()
        return found

    def _is_symbol(self, text: str) -> bool:
        return self._symbols.find(text) is not None

    def _error(self, message: str, row: Record) -> ParseError:
        return ParseError(message, self._file, row.line)

    def _drop_titles(self) -> None:
        """A title is a lone cell above a row of headings."""
        rows = self._rows
        first = next((at for at, row in enumerate(rows) if _filled(row) > 1), 0)
        titles = [max(row.texts) for row in rows[:first]]
        if first > _ROWS_EXAMINED or any(map(self._is_symbol, titles)):
            return
        if any(map(self._symbols.is_misspelt, titles)) or any(map(values.heads_names, titles)):
            return
        if sum(not is_value(cell) for cell in rows[first].texts) > 1:
            for row, title in zip(rows, titles, strict=False):
                self._unused.add(row.line, shorten(repr(title)), "it is above the headings")
            del rows[:first]

    def _column_of_names(self) -> int | None:
        """None if the symbols are the headings."""
        top, *body = self._rows
        across = [at for at, cell in enumerate(top.texts) if self._is_symbol(cell)]
        down = Counter(
            at
            for row in (body[:_ROWS_EXAMINED] if across[1:] else body)
            for at, cell in enumerate(row.texts[:_ROWS_EXAMINED])
            if not is_value(cell) and self._is_symbol(cell)
        )
        if down:
            ((column, count),) = down.most_common(1)
            others = [at for at in across if at != column]
            if others and column in across and not values.heads_names(top.texts[column]):
                return None  # A form's drop-down lists: Petrol under the heading Engine.
            is_full = count > len(others) and 2 * count > min(len(body), _ROWS_EXAMINED)
            return column if not others or (is_full and 2 * len(others) < _filled(top)) else None
        # Here at most the first row has a name that is known.
        if across == [0] and len(top.texts) == 2 and is_value(top.texts[1]):
            return None if body and all(is_value(row.texts[0]) for row in body) else 0
        is_pair = len(top.texts) == 2 and values.heads_values(top.texts[1])
        return 0 if is_pair and not across and values.heads_names(top.texts[0]) else None

    # A configuration in each row.

    def _by_row(self) -> Iterator[Configuration]:
        header, *body = self._rows
        body = [row for row in body if row.texts != header.texts or all(map(is_value, row.texts))]
        ids, columns = self._headings(header, body)
        width = len(header.texts)
        unheaded = [at for at, text in enumerate(header.texts) if not text and at != ids]
        names = [str(self._symbols.find(header.texts[at])) for at in columns]
        has_repeats = len(set(names)) < len(names)
        for row in self._empty_rows if ids is None else ():
            self._unused.add(row.line, f"row {row.number}", "it is empty, and has no id")
        for row in body:
            label = "" if ids is None else _cell(row, ids)
            found = Configuration(label or f"row {row.number}", Source(self._file, row.line))
            texts = row.texts + [""] * (width - len(row.texts))
            if stray := max([*texts[width:], *(texts[at] for at in unheaded)], default=""):
                spoil(found, f"the cell {shorten(repr(stray))} has no heading")
            if ids == 0 and not row.texts[1:]:
                spoil(found, "the row ends after its first cell")
            cells = [texts[at] for at in columns]
            distinct = set(cells)
            self._seen |= distinct
            if has_repeats or not all(map(is_value, distinct)):
                for at, cell in zip(columns, cells, strict=True):
                    if not is_value(cell) and self._is_symbol(cell):
                        self._symbols.choose(found, cell, True)
                        cell = "1"
                    self._symbols.choose_written(found, header.texts[at], cell, self._empty)
            else:  # the same, with each distinct cell read once
                meaning = {
                    cell: VALUES[word_of(cell)] if cell else self._empty for cell in distinct
                }
                pairs = zip(names, map(meaning.get, cells), strict=True)
                found.choices = {name: value for name, value in pairs if value is not None}
            yield found

    def _headings(self, header: Record, body: list[Record]) -> tuple[int | None, list[int]]:
        """The column of ids, and those of symbols. Any other is an error or is reported."""
        columns = [at for at, text in enumerate(header.texts) if self._is_symbol(text)]
        others = [at for at, text in enumerate(header.texts) if not self._is_symbol(text)]
        if not columns and not any(map(self._symbols.is_misspelt, header.texts)):
            raise self._error(
                "no symbol heads a column or a row, so this is no table of configurations", header
            )
        named = (at for at in others if values.heads_ids(header.texts[at]))
        ids = next((at for at in named if header.texts[at] or at == 0), None)
        for at in others:
            heading = header.texts[at]
            if not heading:
                continue
            cells = [cell for row in body if (cell := _cell(row, at))]
            is_count = cells[1:] and cells == [str(number + 1) for number in range(len(cells))]
            has_values = cells and not is_count and 2 * sum(map(is_value, cells)) >= len(cells)
            signs = [has_values, self._symbols.is_misspelt(heading)]
            is_expected = values.heads_ids(heading) or values.heads_remarks(heading)
            if all(signs) if is_expected else any(signs):
                advice = "" if signs[1] else " (--ignore leaves a column out)"
                fault = f"column {at + 1}: {self._symbols.unknown(heading)}{advice}"
                raise self._error(fault, header)
            if ids is None and at == 0 and cells:
                ids = at
            elif at != ids:
                self._unused.add(header.line, f"the column {shorten(heading)}", "it is no symbol")
        if not columns:
            raise self._error("no symbol heads a column", header)
        return ids, columns

    # The symbols run down a column.

    def _by_column(self, names: int) -> Iterator[Configuration]:
        top = self._rows[0]
        has_header = self._is_header(top, names)
        header, body = (top, self._rows[1:]) if has_header else (top._replace(texts=[]), self._rows)
        width = max(len(row.texts) for row in self._rows)
        if not body:
            return
        others = [at for at in range(width) if at != names]
        headed = [at for at in others if _cell(header, at)]
        of_values = [at for at in headed if values.heads_values(_cell(header, at))]
        columns: list[int] = []
        ids = None
        for at in others:
            heading, cells = _cell(header, at), [cell for row in body if (cell := _cell(row, at))]
            is_id = at < names and values.heads_ids(heading)
            is_remark = values.heads_remarks(heading) or (
                (at < names or of_values or not heading)
                and width > 2
                and 2 * sum(map(is_value, cells)) <= len(cells)
            )
            if is_id and heading and ids is None and self._groups(body, at, names, heading):
                ids = at
            elif at in of_values or ((heading or cells) and not is_id and not is_remark):
                columns.append(at)
            elif cells:
                part = f"the column {shorten(heading) or at + 1}"
                self._unused.add(top.line, part, "it holds neither symbols nor their values")
        if not columns and any(at != ids for at in others):
            raise self._error("no column holds values such as 1 and 0, or yes and no", top)
        if ids is not None:
            yield from self._by_id(body, ids, names, columns)
        elif not columns:
            yield self._gather(self._file, body, names, None)
        for at in columns if ids is None else ():
            heading = _cell(header, at)
            is_unnamed = len(columns) == 1 and values.heads_values(heading)
            label = self._file if is_unnamed else heading or f"column {at + 1}"
            yield self._gather(label, body, names, at)

    def _is_header(self, row: Record, names: int) -> bool:
        corner = _cell(row, names)
        rest = row.texts[:names] + row.texts[names + 1 :]
        if self._is_symbol(corner):
            return values.heads_names(corner) and not all(map(is_value, rest))
        if values.heads_names(corner):
            return True
        if rest[1:] and rest == [str(number + 1) for number in range(len(rest))]:
            return True
        return not (all(map(is_value, rest[:1])) or self._symbols.is_misspelt(corner))

    def _groups(self, body: list[Record], column: int, names: int, heading: str) -> bool:
        """Whether the column says which order a row is part of, and does not just number rows."""
        has_repeats = any(
            len({_cell(row, at) for row in body}) < len(body) for at in (column, names)
        )
        return has_repeats or values.names_an_order(heading)

    def _by_id(
        self, body: list[Record], ids: int, names: int, columns: list[int]
    ) -> Iterator[Configuration]:
        if columns[1:]:
            raise self._error("with a row for each choice, one column holds values", self._rows[0])
        groups: dict[str, list[Record]] = {}
        label = ""
        for row in body:
            label = _cell(row, ids) or label  # as under merged cells
            groups.setdefault(label or f"row {row.number}", []).append(row)
        for label, rows in groups.items():
            yield self._gather(label, rows, names, columns[0] if columns else None)

    def _gather(
        self, label: str, rows: list[Record], names: int, column: int | None
    ) -> Configuration:
        """Without a column of values, each name that is listed is on."""
        source = Source(self._file, rows[0].line)
        found = Configuration(label, source, lists_only_on=column is None)
        for row in rows:
            name, cell = _cell(row, names), "1" if column is None else _cell(row, column)
            if name:
                self._seen.add(cell)
                self._symbols.choose_written(found, name, cell, self._empty)
            elif cell:
                spoil(found, f"row {row.number} has no name")
        return found

    def _warn_of_marks(self) -> None:
        words = set(map(word_of, self._seen))
        off = {word for word in words if VALUES.get(word) is False}
        doubts = []
        if "" in words and words & values.TICKS and not off and not self._is_empty_stated:
            doubts.append(
                "an empty cell is read as no choice; if it means off, use --empty off or --complete"
            )
        if words & values.CHECK_MARKS and words & values.CROSSES and not off:
            doubts.append("both x and a check mark are read as on; write 0 or no for off")
        if off & values.DASHES and "0" in off:
            doubts.append("both - and 0 are read as off; leave a cell empty for no choice")
        for doubt in doubts:
            warn(f"{printable(self._file)}: {doubt}", AmbiguityWarning)
