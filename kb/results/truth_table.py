"""A truth table as text, Markdown, CSV, LaTeX, HTML and JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from cnf.errors import ArgumentError, shorten
from cnf.formats.writing import format_suffix
from cnf.sentence import Sentence
from cnf.text.latex import format_latex, latex_name
from cnf.text.names import spell_name
from cnf.text.printer import format_sentence
from kb.results import html, tables
from kb.results.describe import MOST_LISTED, counted

_HOLD, _REFUTES = "premises hold", "refutes it"
_TINTS = {_HOLD: "background:rgba(60,170,90,.2)", _REFUTES: "background:rgba(230,70,60,.25)"}
_CENTRED = "text-align:center;padding:.15em .6em"
_ROWS_IN_NOTEBOOK = 256
# The cells for false and for true, as JSON has them.
_VALUES = {"T/F": ("F", "T"), "1/0": (0, 1), "true/false": (False, True)}


@dataclass(frozen=True, repr=False)
class TruthTable:
    """What `truth_table` returns. `len` and iteration go over its rows.

    Attributes:
        symbols: The names of the symbols.
        columns: The sentences. An argument's conclusion is the last.
        rows: Each row has the values of the symbols, and then those of the columns.
        premises_hold: For an argument, the indices of the rows where all premises are true.
            Otherwise None.
        refuting: For an argument, those of `premises_hold` where the conclusion is false. Otherwise
            None.
        values: How every format shows a truth value: "T/F", "1/0" or "true/false". With None, text,
            CSV and JSON have true and false, and the others T and F.

    Examples:
        >>> from kb import truth_table
        >>> truth_table("P => Q, Q |- P").refuting
        (1,)
    """

    symbols: tuple[str, ...]
    columns: tuple[Sentence, ...]
    rows: tuple[tuple[bool, ...], ...]
    premises_hold: tuple[int, ...] | None = None
    refuting: tuple[int, ...] | None = None
    values: str | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[bool, ...]]:
        return iter(self.rows)

    def __str__(self) -> str:
        return "\n".join(self.lines())

    __repr__ = __str__

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail table` prints it.

        Args:
            most: Has no effect, since nothing is left out. Every result accepts it.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import truth_table
            >>> next(truth_table("~P").lines())
            'P      ~P'
        """
        return text_lines(self)

    def to_markdown(self) -> str:
        # Not code spans: in a table those cannot hold a backslash before a bar.
        """Render it as Markdown.

        Returns:
            The table, and an argument's verdict below it.

        Examples:
            >>> from kb import truth_table
            >>> truth_table("~P").to_markdown().splitlines()[2]
            '| F | T |'
        """
        header = [re.sub(r"([\\`*_\[\]<>|~$]|&(?! ))", r"\\\1", title) for title in _header(self)]
        rows = [header, [":-:"] * len(header), *_cells(self, "T/F")]
        lines = [f"| {' | '.join(row)} |" for row in rows]
        return _joined([*lines, *(["", last] if (last := verdict(self)) else [])])

    def to_csv(self) -> str:
        """Render it as CSV.

        Returns:
            A header and one line for each row.

        Examples:
            >>> from kb import truth_table
            >>> truth_table("~P").to_csv().splitlines()
            ['P,~P', 'false,true', 'true,false']
        """
        return tables.csv_text(_header(self, "row"), _cells(self, "true/false"))

    def to_latex(self) -> str:
        """Render it as LaTeX.

        Returns:
            A `tabular` environment.

        Examples:
            >>> from kb import truth_table
            >>> truth_table("~P").to_latex().count("tabular")
            2
        """
        titles = [*map(latex_name, self.symbols), *map(format_latex, self.columns)]
        marks = [] if self.premises_hold is None else [""]
        layout = "|".join(
            filter(None, ["c" * len(self.symbols), "c" * len(self.columns)])
        ) + "l" * len(marks)
        header, *rows = (
            " & ".join(row) + r" \\"
            for row in [[*(f"${title}$" for title in titles), *marks], *_cells(self, "T/F")]
        )
        return _joined(
            [rf"\begin{{tabular}}{{{layout}}}", header, r"\hline", *rows, r"\end{tabular}"]
        )

    def to_html(self) -> str:
        """Render it as HTML.

        Returns:
            A fragment to put in a page, in ASCII.

        Examples:
            >>> from kb import truth_table
            >>> truth_table("~P").to_html().count("<tr>")
            3
        """
        return html.in_ascii(as_html(self))

    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import truth_table
            >>> json.loads(truth_table("~P").to_json())["columns"]
            ['~P']
        """
        fields = {**vars(self), "columns": list(map(format_sentence, self.columns))}
        if values := fields.pop("values", None):
            fields["rows"] = [[_VALUES[values][value] for value in row] for row in self.rows]
        return json.dumps(fields)

    def _repr_html_(self) -> str:
        return as_html(self, _ROWS_IN_NOTEBOOK)


def checked_values(values: str) -> str:
    """The key of `_VALUES` that is meant. Its case, its order and its slash are free."""
    for known in _VALUES:
        true, false = known.lower().split("/")
        if str(values).lower().replace("/", "", 1) in (true + false, false + true):
            return known
    raise ArgumentError(f"the values are T/F, 1/0 or true/false, not {shorten(str(values))}")


def verdict(table: TruthTable) -> str | None:
    """Whether the argument is valid, in words. None if the table is not of an argument."""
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
    yield from tables.aligned_lines(header, _cells(table, "true/false"), left=len(header))
    yield from filter(None, [verdict(table)])


def as_html(table: TruthTable, most_rows: int | None = None) -> str:
    rows = (
        html.row(cells, _TINTS.get(cells[-1], ""), cell_style=_CENTRED)
        for cells in islice(_cells(table, "T/F"), most_rows)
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
    marks = [] if table.premises_hold is None else [of_marks]
    return [*map(spell_name, table.symbols), *map(str, table.columns), *marks]


def _cells(table: TruthTable, usual: str) -> Iterator[list[str]]:
    words = (table.values or usual).split("/")[::-1]
    marks = dict.fromkeys(table.premises_hold or (), _HOLD) | dict.fromkeys(
        table.refuting or (), _REFUTES
    )
    for index, row in enumerate(table.rows):
        cells = [words[value] for value in row]
        if table.premises_hold is not None:
            cells.append(marks.get(index, ""))
        yield cells


def _joined(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
