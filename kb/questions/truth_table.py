"""Truth tables of sentences and of arguments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_

from cnf.errors import ArgumentError, LimitError
from cnf.rewriting.rows import every_row, true_rows
from cnf.sentence import And, Sentence, Symbol, postorder, size_of

MOST_SYMBOLS = 16
MOST_CELLS = 3_000_000


@dataclass(frozen=True, repr=False)
class TruthTable:
    """A row has the values of the symbols, and then those of the columns."""

    symbols: tuple[str, ...]
    columns: tuple[Sentence, ...]
    rows: tuple[tuple[bool, ...], ...]
    # For an argument, whose conclusion is the last column, and otherwise None: places of rows.
    premises_hold: tuple[int, ...] | None = None
    refuting: tuple[int, ...] | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[bool, ...]]:
        return iter(self.rows)

    def __str__(self) -> str:
        return self._as("text").rstrip("\n")

    __repr__ = __str__

    def to_markdown(self) -> str:
        return self._as("markdown")

    def to_csv(self) -> str:
        return self._as("csv")

    def to_latex(self) -> str:
        return self._as("latex")

    def to_html(self) -> str:
        """A fragment to put in a page, in ASCII."""
        from kb.results.truth_table import as_html_fragment

        return as_html_fragment(self)

    def to_json(self) -> str:
        return self._as("json").rstrip("\n")

    def _repr_html_(self) -> str:
        from kb.results.truth_table import for_notebook

        return for_notebook(self)

    def _as(self, form: str) -> str:
        from kb.results.truth_table import FORMATS

        return FORMATS[form](self)


def tabulate(
    sentences: Sequence[Sentence],
    conclusion: Sentence | None = None,
    subsentences: bool = False,
    first_symbols: Sequence[str] = (),
) -> TruthTable:
    """False comes before true, and the last symbol changes fastest."""
    columns = [*sentences, *([] if conclusion is None else [conclusion])]
    if not columns:
        raise ArgumentError("a truth table needs a sentence")
    names = tuple(dict.fromkeys([*first_symbols, *And(columns).symbols]))
    if len(names) > MOST_SYMBOLS:
        raise LimitError(
            f"{len(names):,} symbols make too many rows: a table takes at most {MOST_SYMBOLS}. "
            "valid, models and count need no table"
        )
    columns = _with_parts(columns) if subsentences else columns
    height, every = 1 << len(names), [*map(Symbol, names), *columns]
    if height * len(every) > MOST_CELLS or sum(map(size_of, columns)) > MOST_CELLS:
        raise LimitError(f"the table is too large: {height:,} rows of {len(every):,} columns")
    places = {name: place for place, name in enumerate(reversed(names))}
    true = {each: true_rows(postorder(each), places)[id(each)] for each in every}
    values = {each: _values(rows, height) for each, rows in true.items()}
    rows = tuple(zip(*map(values.__getitem__, every), strict=True))
    if conclusion is None:
        return TruthTable(names, tuple(columns), rows)
    hold = reduce(and_, map(true.__getitem__, sentences), every_row(len(names)))
    marked = (
        tuple(place for place, is_marked in enumerate(_values(each, height)) if is_marked)
        for each in (hold, hold & ~true[conclusion])
    )
    return TruthTable(names, tuple(columns), rows, *marked)


def _with_parts(sentences: list[Sentence]) -> list[Sentence]:
    """Each compound part once, before the first sentence that has it."""
    seen, columns = set(sentences), []
    for sentence in sentences:
        for part in postorder(sentence):
            if part.args and part not in seen:
                seen.add(part)
                columns.append(part)
        columns.append(sentence)
    return columns


def _values(rows: int, height: int) -> list[bool]:
    return [bit == "1" for bit in reversed(f"{rows:0{height}b}")]
