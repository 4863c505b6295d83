"""A truth table as text, Markdown, CSV, LaTeX, HTML and JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from cnf.formats.writing import format_suffix
from cnf.text.latex import format_latex, latex_name
from cnf.text.names import spell_name
from kb.questions.truth_table import TruthTable
from kb.results import html, tables
from kb.results.describe import counted

_HOLD, _REFUTES = "premises hold", "refutes it"
_TINTS = {_HOLD: "background:rgba(60,170,90,.2)", _REFUTES: "background:rgba(230,70,60,.25)"}
_CENTRED = "text-align:center;padding:.15em .6em"
_ROWS_IN_NOTEBOOK = 256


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


def as_markdown(table: TruthTable) -> str:
    # Not code spans: in a table those cannot hold a backslash before a bar.
    header = [re.sub(r"([\\`*_\[\]<>|~$]|&(?! ))", r"\\\1", title) for title in _header(table)]
    rows = [header, [":-:"] * len(header), *_cells(table, "F", "T")]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return _joined([*lines, *(["", last] if (last := verdict(table)) else [])])


def as_csv(table: TruthTable) -> str:
    return tables.csv_text(_header(table, "row"), _cells(table, "false", "true"))


def as_latex(table: TruthTable) -> str:
    titles = [*map(latex_name, table.symbols), *map(format_latex, table.columns)]
    marks = [""] * (table.premises_hold is not None)
    layout = "|".join(
        filter(None, ["c" * len(table.symbols), "c" * len(table.columns)])
    ) + "l" * len(marks)
    header, *rows = (
        " & ".join(row) + r" \\"
        for row in [[*(f"${title}$" for title in titles), *marks], *_cells(table, "F", "T")]
    )
    return _joined([rf"\begin{{tabular}}{{{layout}}}", header, r"\hline", *rows, r"\end{tabular}"])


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


def as_html_fragment(table: TruthTable) -> str:
    return html.in_ascii(as_html(table))


def for_notebook(table: TruthTable) -> str:
    return as_html(table, _ROWS_IN_NOTEBOOK)


def as_json(table: TruthTable) -> str:
    return json.dumps({**vars(table), "columns": list(map(str, table.columns))}) + "\n"


FORMATS: dict[str, Callable[[TruthTable], str]] = {
    "text": lambda table: _joined(text_lines(table)),
    "markdown": as_markdown,
    "csv": as_csv,
    "latex": as_latex,
    "html": lambda table: html.page("Truth table", as_html(table)),
    "json": as_json,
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
