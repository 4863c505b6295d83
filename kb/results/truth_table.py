"""A truth table as text, Markdown, CSV, LaTeX, HTML and JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from cnf.formats.writing import format_suffix
from cnf.sentence import Sentence
from cnf.text.latex import format_latex, latex_name
from cnf.text.names import spell_name
from kb.results import html, tables
from kb.results.describe import MOST_LISTED, counted

_HOLD, _REFUTES = "premises hold", "refutes it"
_TINTS = {_HOLD: "background:rgba(60,170,90,.2)", _REFUTES: "background:rgba(230,70,60,.25)"}
_CENTRED = "text-align:center;padding:.15em .6em"
_ROWS_IN_NOTEBOOK = 256


@dataclass(frozen=True, repr=False)
class TruthTable:
    symbols: tuple[str, ...]
    columns: tuple[Sentence, ...]
    rows: tuple[tuple[bool, ...], ...]
    premises_hold: tuple[int, ...] | None = None
    refuting: tuple[int, ...] | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[bool, ...]]:
        return iter(self.rows)

    def __str__(self) -> str:
        return "\n".join(self.lines())

    __repr__ = __str__

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        return text_lines(self)

    def to_markdown(self) -> str:
        # Not code spans: in a table those cannot hold a backslash before a bar.
        header = [re.sub(r"([\\`*_\[\]<>|~$]|&(?! ))", r"\\\1", title) for title in _header(self)]
        rows = [header, [":-:"] * len(header), *_cells(self, "F", "T")]
        lines = [f"| {' | '.join(row)} |" for row in rows]
        return _joined([*lines, *(["", last] if (last := verdict(self)) else [])])

    def to_csv(self) -> str:
        return tables.csv_text(_header(self, "row"), _cells(self, "false", "true"))

    def to_latex(self) -> str:
        titles = [*map(latex_name, self.symbols), *map(format_latex, self.columns)]
        marks = [""] * (self.premises_hold is not None)
        layout = "|".join(
            filter(None, ["c" * len(self.symbols), "c" * len(self.columns)])
        ) + "l" * len(marks)
        header, *rows = (
            " & ".join(row) + r" \\"
            for row in [[*(f"${title}$" for title in titles), *marks], *_cells(self, "F", "T")]
        )
        return _joined(
            [rf"\begin{{tabular}}{{{layout}}}", header, r"\hline", *rows, r"\end{tabular}"]
        )

    def to_html(self) -> str:
        return html.in_ascii(as_html(self))

    def to_json(self) -> str:
        return json.dumps({**vars(self), "columns": list(map(str, self.columns))})

    def _repr_html_(self) -> str:
        return as_html(self, _ROWS_IN_NOTEBOOK)


def verdict(table: TruthTable) -> str | None:
    """For an argument."""
    if table.premises_hold is None:
        return None
    if table.refuting:
        return (
            f"not valid: the premises hold and the conclusion fails in "
            f"{counted(len(table.refuting), 'row')}"
        )
    if not table.premises_hold:
        return "valid: the premises hold in no row"
    return "valid: the conclusion holds wherever the premises do"


def text_lines(table: TruthTable, last_title: str | None = None) -> Iterator[str]:
    header = _header(table)
    header[-1] = last_title or header[-1]
    yield from tables.aligned_lines(header, _cells(table, "false", "true"), left=len(header))
    yield from filter(None, [verdict(table)])


def as_html(table: TruthTable, most_rows: int | None = None) -> str:
    rows = (
        html.row(cells, _TINTS.get(cells[-1], ""), cell_style=_CENTRED)
        for cells in islice(_cells(table, "F", "T"), most_rows)
    )
    hidden = len(table) - (most_rows or len(table))
    notes = [f"and {counted(hidden, 'more row')}" if hidden > 0 else None, verdict(table)]
    header = [title and html.code(title) for title in _header(table)]
    return (
        html.block(html.table(rows, header, _CENTRED), *map(html.paragraph, filter(None, notes)))
        + "\n"
    )


FORMATS: dict[str, Callable[[TruthTable], str]] = {
    "text": lambda table: _joined(text_lines(table)),
    "markdown": TruthTable.to_markdown,
    "csv": TruthTable.to_csv,
    "latex": TruthTable.to_latex,
    "html": lambda table: html.page("Truth table", as_html(table)),
    "json": lambda table: table.to_json() + "\n",
}


def format_for(path: str | None) -> str:
    suffix = format_suffix(path or "")[1:]
    return {"md": "markdown", "tex": "latex", "htm": "html"}.get(
        suffix, suffix if suffix in FORMATS else "text"
    )


def _header(table: TruthTable, of_marks: str = "") -> list[str]:
    marks = [of_marks] * (table.premises_hold is not None)
    return [*map(spell_name, table.symbols), *map(str, table.columns), *marks]


def _cells(table: TruthTable, *words: str) -> Iterator[list[str]]:
    marks = dict.fromkeys(table.premises_hold or (), _HOLD) | dict.fromkeys(
        table.refuting or (), _REFUTES
    )
    for place, row in enumerate(table.rows):
        yield [
            *(words[value] for value in row),
            *[marks.get(place, "")] * (table.premises_hold is not None),
        ]


def _joined(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
