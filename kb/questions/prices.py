"""Weights for `minimize`, from a table of costs or from a feature model's attribute."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from cnf.errors import ArgumentError, shorten
from cnf.feature import Features
from cnf.formats.reading import Readable
from cnf.formats.spreadsheet.costs import read_costs
from cnf.formats.unused import Unused
from cnf.sentence import Sentence, Symbol
from cnf.text.numbers import exact
from kb.engine.spelling import nearest_finder
from solvers.options import suggestion

Prices = list[tuple[Sentence, Fraction]]


def read_prices(
    symbols: Iterable[str],
    features: Features,
    table: Readable | None,
    attribute: str | None,
    column: str | None,
) -> Prices | None:
    if table is not None and attribute is not None:
        raise ArgumentError("choose one of --costs and --attribute")
    if table is not None:
        return _from_table(table, dict.fromkeys(symbols), column)
    if column is not None:
        raise ArgumentError("--column names a column of the table that --costs gives")
    return None if attribute is None else _from_attribute(features, attribute)


def _from_table(table: Readable, known: Mapping[str, None], column: str | None) -> Prices:
    costs = read_costs(table, known, column, nearest_finder(known))
    if not costs:
        raise ArgumentError("no cost in the table is for a known symbol")
    return [(each.sentence, each.amount) for each in costs]


def _from_attribute(features: Features, attribute: str) -> Prices:
    prices: Prices = [
        (
            Symbol(name),
            exact(
                each.attributes[attribute],
                f"{each.source}: the {shorten(attribute)} of {shorten(name)}",
            ),
        )
        for name, each in features.items()
        if attribute in each.attributes
    ]
    if not prices:
        offered = sorted({key for each in features.values() for key in each.attributes})
        alike = next((key for key in offered if _folded(key) == _folded(attribute)), attribute)
        raise ArgumentError(
            f"no feature has the attribute {shorten(attribute)}{suggestion(alike, offered)}"
        )
    _warn_of_similar_attributes(features, attribute)
    return prices


def _warn_of_similar_attributes(features: Features, attribute: str) -> None:
    by_file: dict[str, Unused] = {}
    for name, feature in features.items():
        file, line = feature.source.file, feature.source.line
        for path in _paths(feature.attributes):
            if path != (attribute,) and _folded(path[-1]) == _folded(attribute):
                by_file.setdefault(file, Unused(file)).add(
                    line,
                    f"the attribute {shorten('.'.join(path))} of {shorten(name)}",
                    f"only {shorten(attribute)} counts, in that spelling and case, and not nested",
                )
    for unused in by_file.values():
        unused.warn()


def _paths(attributes: Mapping[str, Any]) -> Iterator[tuple[str, ...]]:
    """The keys that lead to each attribute, nested ones too."""
    pending: list[tuple[tuple[str, ...], Mapping[str, Any]]] = [((), attributes)]
    while pending:
        above, group = pending.pop()
        for key, value in group.items():
            yield (*above, key)
            if isinstance(value, Mapping):
                pending.append(((*above, key), value))


def _folded(key: str) -> str:
    return re.sub(r"[\s_-]", "", key).casefold()
