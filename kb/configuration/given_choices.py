"""Reads the choices that a caller gives: a mapping, a table's row, or names and literals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from typing import Any

from cnf.coercion.convert import as_sentence
from cnf.encoding.flat import flatten
from cnf.errors import ArgumentError, ArgumentTypeError, ParseError, excerpt, shorten
from cnf.feature import Feature
from cnf.formats.configurations import Configuration
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import Sentence, Symbol, is_many
from cnf.support.caching import cached_property
from cnf.text.names import nfc, spell_name
from kb.engine.literals import LiteralTable
from kb.engine.spelling import nearest_finder
from kb.results.answer import Assignment

_BOOLS = ("bool", "bool_", "BooleanTrue", "BooleanFalse")  # with those of numpy and sympy
_MOST_UNKNOWN_SHOWN = 3


def abstract_features(features: Mapping[str, Feature]) -> list[str]:
    return [name for name, each in features.items() if each.attributes.get("abstract") is True]


def left_to_follow(choices: object, abstract: Iterable[str]) -> list[str]:
    """The symbols that `complete` does not turn off.

    FeatureIDE leaves abstract features out of a list of names, whether they are on or off.
    """
    if isinstance(choices, Configuration) and choices.lists_only_on:
        return [name for name in abstract if name not in choices.choices]
    return []


class ChoiceReader:
    """Choices become literals, in the order given and as the bytes of 32-bit integers."""

    def __init__(self, variables: Mapping[str, int], num_vars: int) -> None:
        self._variables = dict(variables)
        self._nearest = nearest_finder(self._variables)
        self.table = LiteralTable(self._variables, num_vars)

    def read(self, choices: Any) -> bytes:
        flat = None
        if type(choices) is Configuration and not choices.error:
            choices = choices.choices
        if type(choices) is dict or type(choices) is Assignment:
            flat = self.table.of_mapping(choices)
        elif hasattr(choices, "iloc") and hasattr(choices, "tolist"):  # a pandas Series
            row = dict(zip(choices.index.tolist(), choices.tolist(), strict=True))
            flat = self.table.of_mapping(row) if len(row) == len(choices) else None
        elif type(choices) in (list, tuple):
            flat = self.table.of_names(list(choices))
        elif isinstance(choices, set | frozenset):
            choices = sorted(choices, key=str)  # so that the reasons are the same in every run
            flat = self.table.of_names(choices)
        return self.read_any(choices) if flat is None else flat

    def read_any(self, choices: Any) -> bytes:
        """The general way, of which `LiteralTable` does the common cases faster."""
        values: dict[str, bool] = {}
        for name, value in self._pairs(choices):
            if values.setdefault(name, value) != value:
                raise ArgumentError(f"{_spelled(name)} is chosen to be both on and off")
        variables = self._variables
        if unknown := [name for name in values if name not in variables]:
            raise ArgumentError(self._about_unknown(unknown))
        return flatten([variables[name] if on else -variables[name] for name, on in values.items()])

    def named(self, literals: Iterable[int]) -> Assignment[bool]:
        names = self._names
        return Assignment((names[abs(literal)], literal > 0) for literal in literals)

    @cached_property
    def _names(self) -> dict[int, str]:
        return {variable: name for name, variable in self._variables.items()}

    def _pairs(self, choices: Any) -> Iterator[tuple[str, bool]]:
        if hasattr(choices, "columns"):
            raise ArgumentTypeError(
                f"expected one configuration, not a whole {type(choices).__name__}: "
                f"give one row, or use validate_many"
            )
        if hasattr(choices, "_asdict"):
            choices = choices._asdict()
        if isinstance(choices, Mapping) or (
            hasattr(choices, "items")
            and not all(isinstance(key, int) for key, _ in choices.items())
        ):
            for key, value in choices.items():
                name = self._name(key)
                if (truth := _truth(name, value)) is not None:
                    yield name, truth
            return
        for item in choices if is_many(choices) else [choices]:
            if isinstance(item, tuple) and len(item) == 2:
                yield from self._pairs(dict([item]))
            else:
                yield from self._literals(item)

    def _name(self, key: object) -> str:
        if isinstance(key, str):
            return key if key in self._variables else nfc(key)
        if not isinstance(symbol := _sentence(key), Symbol):
            raise ArgumentError(f"{shorten(str(key))} is not a symbol")
        return symbol.name

    def _literals(self, item: object) -> Iterator[tuple[str, bool]]:
        """A known name stands for itself. Other text is a literal, or a conjunction of them."""
        if isinstance(item, str):
            is_negated = item.startswith("~") and nfc(item) not in self._variables
            if (name := nfc(item[is_negated:])) in self._variables:
                yield name, not is_negated
                return
        try:
            parts = conjuncts(_sentence(item))
        except ParseError:
            parts = []
        if parts and all(isinstance(part, Symbol) for part, _ in parts):
            yield from ((part.symbols[0], positive) for part, positive in parts)
        elif isinstance(item, str) and not parts:
            yield item, True  # an unknown name
        else:
            raise ArgumentError(f"{shorten(str(item))} is not a symbol or the negation of one")

    def _about_unknown(self, names: list[str]) -> str:
        parts = []
        for name in names[:_MOST_UNKNOWN_SHOWN]:
            nearest = self._nearest(name)
            hint = f" (did you mean {_spelled(nearest)}?)" if nearest else ""
            parts.append(_spelled(name) + hint)
        rest = f", and {len(names) - len(parts):,} more" if len(names) > len(parts) else ""
        return f"the knowledge base never mentions {', '.join(parts)}{rest}"


def _sentence(value: Any) -> Sentence:
    if not isinstance(value, bool):
        try:
            return as_sentence(value)
        except ArgumentTypeError:
            pass
    raise ArgumentTypeError(f"choices name symbols, and {excerpt(value)} is not a name")


def _truth(name: str, value: Any) -> bool | None:
    """None for a missing value, as pandas has for an empty cell."""
    kind = type(value).__name__
    if kind in _BOOLS or (isinstance(value, Real) and value in (0, 1)):
        return bool(value)
    if value is None or kind == "NAType" or (isinstance(value, Real) and value != value):
        return None
    error = ArgumentError if isinstance(value, Real) else ArgumentTypeError
    raise error(f"{_spelled(name)} is True or False, not {excerpt(value)}")


def _spelled(name: str) -> str:
    return shorten(spell_name(name)) if name else '""'
