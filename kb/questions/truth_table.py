"""Truth tables of sentences and of arguments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce
from operator import and_
from unicodedata import normalize

from cnf.errors import ArgumentError, LimitError
from cnf.rewriting.rows import every_row, true_rows
from cnf.sentence import And, Sentence, Symbol, postorder, size_of
from kb.results.truth_table import TruthTable, checked_values

MOST_SYMBOLS = 16
MOST_CELLS = 3_000_000


def tabulate(
    sentences: Sequence[Sentence],
    conclusion: Sentence | None = None,
    subsentences: bool = False,
    first_symbols: Sequence[str] = (),
    *,
    true_first: bool = False,
    sort_symbols: bool = False,
    values: str | None = None,
) -> TruthTable:
    """The last symbol changes fastest."""
    values = None if values is None else checked_values(values)
    columns = [*sentences, *([] if conclusion is None else [conclusion])]
    if not columns:
        raise ArgumentError("a truth table needs a sentence")
    names = tuple(dict.fromkeys([*first_symbols, *And(columns).symbols]))
    if len(names) > MOST_SYMBOLS:
        raise LimitError(
            f"{len(names):,} symbols make too many rows: a table takes at most {MOST_SYMBOLS}. "
            "valid, models and count need no table"
        )
    names = tuple(sorted(names, key=natural_order)) if sort_symbols else names
    columns = _with_parts(columns) if subsentences else columns
    height, every = 1 << len(names), [*map(Symbol, names), *columns]
    if height * len(every) > MOST_CELLS or sum(map(size_of, columns)) > MOST_CELLS:
        raise LimitError(f"the table is too large: {height:,} rows of {len(every):,} columns")
    bits = {name: index for index, name in enumerate(reversed(names))}
    true = {each: true_rows(postorder(each), bits)[id(each)] for each in every}
    cells = {each: _values(rows, height, true_first) for each, rows in true.items()}
    rows = tuple(zip(*map(cells.__getitem__, every), strict=True))
    if conclusion is None:
        return TruthTable(names, tuple(columns), rows, values=values)
    hold = reduce(and_, map(true.__getitem__, sentences), every_row(len(names)))
    holding, refuting = (
        tuple(
            index for index, is_marked in enumerate(_values(each, height, true_first)) if is_marked
        )
        for each in (hold, hold & ~true[conclusion])
    )
    return TruthTable(names, tuple(columns), rows, holding, refuting, values)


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


def natural_order(name: str) -> tuple[list[tuple[int, str]], str]:
    """Alphabetical whatever the case, with P2 before P10. A number may be too long for `int`."""
    parts = re.split(r"([0-9]+)", normalize("NFKD", name).casefold())
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if index % 2 else (0, part)
        for index, part in enumerate(parts)
    ], name


def _values(rows: int, height: int, true_first: bool) -> list[bool]:
    bits = f"{rows:0{height}b}"
    return [bit == "1" for bit in (bits if true_first else reversed(bits))]
