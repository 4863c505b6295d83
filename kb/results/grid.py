"""The symbols of one name in a model, as a table whose rows and columns are their indices."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from cnf.errors import ArgumentError, ArgumentTypeError, LimitError, shorten
from cnf.text.names import nfc
from cnf.text.suggestions import closest
from kb.results import html
from kb.results.tables import aligned_lines

Index = int | str
Cell = bool | tuple[Index, ...]

MOST_CELLS = 3_000_000
_SHOWN_IN_HTML = 100  # rows, and columns
_CENTRED = "text-align:center;padding:.1em .6em"
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
# 01 stays text, since Q[01,2] and Q[1,2] are two symbols.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_PUNCTUATION = re.compile(r"[\[\](),]")


@dataclass(frozen=True, repr=False)
class Grid:
    """What `Assignment.grid` returns: the symbols of one name, as a table.

    An index is an int if it is a whole number, and otherwise a str. Numbers are sorted, and
    names follow them in the order of the model's symbols.

    Attributes:
        name: The name before the indices.
        rows: The first indices.
        columns: The second indices.
        cells: A tuple for each row, with an item for each column. With two indices, the item says
            whether the symbol is true. With three, it holds the third indices of the true symbols.

    Examples:
        >>> from kb import KnowledgeBase
        >>> grid = KnowledgeBase("On[ann,1,day] & ~On[ann,2,day]").model().grid("On")
        >>> grid.rows, grid.columns, grid.cells
        (('ann',), (1, 2), ((('day',), ()),))
    """

    name: str
    rows: tuple[Index, ...]
    columns: tuple[Index, ...]
    cells: tuple[tuple[Cell, ...], ...]

    def lines(self) -> Iterator[str]:
        """Render it as text, as `entail model --grid` prints it.

        Returns:
            The lines, without line ends. A cell with no true symbol has a dot.

        Examples:
            >>> from kb import KnowledgeBase
            >>> list(KnowledgeBase("Q[a,1] & ~Q[a,2]").model().grid("Q").lines())
            ['Q  1  2', 'a  X  .']
        """
        header, *rows = self._texts()
        return aligned_lines(header, rows, left=1)

    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line, with the four attributes.

        Examples:
            >>> from kb import KnowledgeBase
            >>> print(KnowledgeBase("Q[a,1]").model().grid("Q").to_json())
            {"name": "Q", "rows": ["a"], "columns": [1], "cells": [[true]]}
        """
        return json.dumps(vars(self))

    def _texts(self, most: int | None = None) -> Iterator[list[str]]:
        yield [self.name, *map(str, self.columns[:most])]
        for index, cells in zip(self.rows[:most], self.cells[:most], strict=True):
            yield [str(index), *map(_cell_text, cells[:most])]

    def _repr_html_(self) -> str:
        header, *rows = (
            [html.text(shorten(text, 400)) for text in row] for row in self._texts(_SHOWN_IN_HTML)
        )
        body = (html.row([f"<b>{index}</b>", *rest], cell_style=_CENTRED) for index, *rest in rows)
        parts = [html.table(body, header, _CENTRED)]
        if max(len(self.rows), len(self.columns)) > _SHOWN_IN_HTML:
            size = f"{len(self.rows):,} by {len(self.columns):,}"
            parts.append(html.paragraph(f"The first {len(rows)} by {len(header) - 1} of {size}"))
        return html.block(*parts)

    def __repr__(self) -> str:
        return "\n".join(self.lines())


def grid_of(model: Mapping[str, object], name: object) -> Grid:
    if not isinstance(name, str):
        raise ArgumentTypeError(f"a grid needs a name or a Symbol, not {type(name).__name__}")
    name = nfc(name)
    symbols = _symbols_called(name, model)
    if not all(isinstance(model[symbol], bool) for symbol in symbols):
        raise ArgumentTypeError("a grid shows a model, whose values are True and False")
    rows, columns, *third = map(_positions, zip(*symbols.values(), strict=True))
    if len(rows) * len(columns) > MOST_CELLS:
        raise LimitError(
            f"a grid has at most {MOST_CELLS:,} cells, and that of {shorten(name)} "
            f"would be {len(rows):,} by {len(columns):,}"
        )
    true: dict[tuple[str, str], list[str]] = {}
    for symbol, (row, column, *rest) in symbols.items():
        if model[symbol]:
            true.setdefault((row, column), []).extend(rest)

    def cell(row: str, column: str) -> Cell:
        if not third:
            return (row, column) in true
        return _values(sorted(true.get((row, column), ()), key=third[0].__getitem__))

    cells = tuple(tuple(cell(row, column) for column in columns) for row in rows)
    return Grid(name, _values(rows), _values(columns), cells)


def _symbols_called(name: str, symbols: Iterable[str]) -> dict[str, list[str]]:
    """Each with its indices. All have equally many, and no two have the same."""
    starts = (f"{name}[", f"{name}(")
    indexed = {each: _indices(each[len(name) :]) for each in symbols if each.startswith(starts)}
    found = {symbol: indices for symbol, indices in indexed.items() if len(indices) in (2, 3)}
    if not found:
        raise ArgumentError(_no_grid_message(name, indexed, symbols))
    first = next(iter(found))
    places: dict[tuple[str, ...], str] = {}
    for symbol, indices in found.items():
        rival = places.setdefault(tuple(indices), symbol)
        if rival != symbol or len(indices) != len(found[first]):
            other = first if rival == symbol else rival
            raise ArgumentError(f"{shorten(other)} and {shorten(symbol)} do not fit in one grid")
    return found


def _no_grid_message(name: str, indexed: Mapping[str, list[str]], symbols: Iterable[str]) -> str:
    for symbol, indices in indexed.items():
        if indices:
            return f"a grid needs two or three indices, and {shorten(symbol)} has {len(indices)}"
    parts = (re.split(r"(?=[\[(])", symbol, maxsplit=1) for symbol in symbols)
    usable = dict.fromkeys(part[0] for part in parts if len(_indices("".join(part[1:]))) in (2, 3))
    message = f"no symbol has the name {shorten(name)} and two or three indices"
    folded = {each.casefold(): each for each in usable}
    typed = re.split(r"[\[(]", name)[0].casefold()
    if (nearest := closest(typed, folded, cutoff=0)) is None:
        return message
    return f"{message}; did you mean {shorten(folded[nearest])}?"


def _indices(text: str) -> list[str]:
    """The items of `[a,b]`, `(a,f(b,c))` or `[a][b]`, and none for any other text."""
    items, depth, start = [], 0, 0
    for mark in _PUNCTUATION.finditer(text):
        if depth == 0 and (mark.start() != start or mark[0] not in "[("):
            return []
        if mark[0] in "[(":
            depth += 1
            if depth == 1:
                start = mark.end()
            continue
        if depth == 1:
            items.append(text[start : mark.start()])
            start = mark.end()
        depth -= mark[0] != ","
    return items if depth == 0 and start == len(text) else []


def _positions(indices: Iterable[str]) -> dict[str, int]:
    distinct = dict.fromkeys(indices)
    numbers = sorted(filter(_NUMBER.fullmatch, distinct), key=Decimal)
    return {index: position for position, index in enumerate(dict.fromkeys(numbers) | distinct)}


def _values(indices: Iterable[str]) -> tuple[Index, ...]:
    return tuple(int(index) if _INTEGER.fullmatch(index) else index for index in indices)


def _cell_text(cell: Cell) -> str:
    if not cell:
        return "."
    return "X" if cell is True else ",".join(map(str, cell))
