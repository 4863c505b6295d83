"""The Karnaugh map of a two-level form, as text, JSON and HTML."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_lowercase

from cnf.sentence import Sentence
from cnf.text.names import spell_name
from kb.results import html
from kb.results.tables import aligned_lines

MOST_MAPPED_SYMBOLS = 4
_GRAY_CODES = ([""], ["0", "1"], ["00", "01", "11", "10"])
_SIGNS = {True: "1", False: "0", None: "X"}
_DONT_CARE = "X: don't care"
_CELL = "text-align:center;padding:.4em .7em;border:1px solid #999"


@dataclass(frozen=True)
class KarnaughMap:
    """A cell's number is that of its minterm, in which the first symbol is the highest bit."""

    symbols: tuple[str, ...]
    values: tuple[bool | None, ...]  # by cell; None is a don't-care
    groups: tuple[tuple[Sentence, tuple[int, ...]], ...]  # each term or clause, with its cells

    def lines(self) -> Iterator[str]:
        rows = [
            [code, *(f"{_SIGNS[self.values[at]]} {self._letters(at)}".strip() for at in cells)]
            for code, cells in self._rows()
        ]
        header = self._header()
        yield from aligned_lines(header, rows, left=len(header))
        if self.groups or None in self.values:
            yield ""
        for letter, (term, cells) in zip(ascii_lowercase, self.groups, strict=False):
            yield f"{letter}: {term}  ({_listed(cells)})"
        if None in self.values:
            yield _DONT_CARE

    def as_dict(self) -> dict[str, object]:
        down, across = self._sides()
        rows = self._rows()
        return {
            "row_symbols": down,
            "column_symbols": across,
            "rows": _GRAY_CODES[len(down)],
            "columns": _GRAY_CODES[len(across)],
            "cells": [cells for _, cells in rows],
            "values": [[self.values[at] for at in cells] for _, cells in rows],
            "groups": [{"term": str(term), "cells": cells} for term, cells in self.groups],
        }

    def markup(self) -> str:
        rows = [
            html.row([f"<b>{code}</b>", *map(self._cell_markup, cells)], cell_style=_CELL)
            for code, cells in self._rows()
        ]
        legend = [
            html.row([_badge(index), html.sentence(term), _listed(cells)])
            for index, (term, cells) in enumerate(self.groups)
        ]
        return html.block(
            html.table(rows, list(map(html.text, self._header())), _CELL),
            html.table(legend) if legend else "",
            html.paragraph(html.text(_DONT_CARE)) if None in self.values else "",
        )

    def _sides(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        half = len(self.symbols) // 2
        return self.symbols[:half], self.symbols[half:]

    def _header(self) -> list[str]:
        sides = self._sides()
        corner = " \\ ".join(" ".join(map(spell_name, side)) for side in sides if side)
        return [corner, *_GRAY_CODES[len(sides[1])]]

    def _rows(self) -> list[tuple[str, list[int]]]:
        down, across = (_GRAY_CODES[len(side)] for side in self._sides())
        return [(row, [int(row + column, 2) for column in across]) for row in down]

    def _covering(self, cell: int) -> list[int]:
        return [index for index, (_, cells) in enumerate(self.groups) if cell in cells]

    def _letters(self, cell: int) -> str:
        return "".join(ascii_lowercase[index] for index in self._covering(cell))

    def _cell_markup(self, cell: int) -> str:
        badges = "".join(map(_badge, self._covering(cell)))
        return f"{_SIGNS[self.values[cell]]}<br/>{badges or '&#160;'}"


def _listed(cells: tuple[int, ...]) -> str:
    return f"cell{'s' * (len(cells) > 1)} {', '.join(map(str, cells))}"


def _badge(index: int) -> str:
    """Steps of the golden angle keep the hues of any number of groups apart."""
    colours = f"background:hsl({index * 137 % 360},75%,80%);color:#000"
    style = f"{colours};padding:0 .35em;margin:0 1px;border-radius:.3em"
    return f'<span style="{style}">{ascii_lowercase[index]}</span>'
