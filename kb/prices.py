"""Weights for `minimize`, from a table of costs or from a feature model's attribute."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from cnf.errors import ArgumentError, ParseError, UnknownSymbolWarning, printable, shorten, warn
from cnf.formats.reading import Readable
from cnf.formats.spreadsheet.costs import read_costs
from cnf.names import spell_name
from cnf.numbers import exact
from cnf.parsing.parser import parse
from cnf.sentence import Sentence, Symbol
from kb.engine.spelling import nearest_finder
from kb.knowledge_base import KnowledgeBase, features_of
from solvers.options import suggestion

Prices = list[tuple[Sentence, Fraction]]


def prices_of(kb: KnowledgeBase, table: Readable | None, attribute: str | None) -> Prices | None:
    if table is not None and attribute is not None:
        raise ArgumentError("choose one of --costs and --attribute")
    if table is not None:
        return _from_table(table, dict.fromkeys(kb.symbols))
    return None if attribute is None else _from_attribute(kb, attribute)


def _from_table(table: Readable, known: Mapping[str, None]) -> Prices:
    """A row with an unknown name, such as a total, is left out."""
    prices, nearest = [], nearest_finder(known)
    for name, amount, source in read_costs(table, known):
        try:
            sentence = Symbol(name) if name in known else parse(name)
        except ParseError:
            sentence = Symbol(name)
        if unknown := next((each for each in sentence.symbols if each not in known), None):
            close = nearest(unknown)
            hint = f"; did you mean {shorten(spell_name(close))}?" if close else ""
            warn(
                f"{printable(str(source))}: there is no symbol "
                f"{shorten(spell_name(unknown))}, so this cost is left out{hint}",
                UnknownSymbolWarning,
            )
        else:
            prices.append((sentence, amount))
    if not prices:
        raise ArgumentError("no cost in the table is for a known symbol")
    return prices


def _from_attribute(kb: KnowledgeBase, attribute: str) -> Prices:
    features = features_of(kb)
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
        raise ArgumentError(
            f"no feature has the attribute {shorten(attribute)}{suggestion(attribute, offered)}"
        )
    return prices
