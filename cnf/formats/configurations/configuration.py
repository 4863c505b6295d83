"""A configuration as it was read, and the checks that every format shares."""

from __future__ import annotations

import re
from collections.abc import ItemsView, Iterable
from dataclasses import dataclass, field
from functools import cache

from cnf.entry import Source
from cnf.errors import ArgumentError, shorten
from cnf.formats.configurations.values import VALUES, word_of
from cnf.support.caching import cached_property
from cnf.text.names import QUOTED, nfc, quote, spell_name, unquote
from cnf.text.suggestions import closest

_MOST_SEARCHES = 200  # for a nearest name, each of which compares every symbol
_MISSPELT = 0.8


@dataclass(slots=True)
class Configuration:
    """One order or product, as `read_configurations` found it in a file.

    Args:
        label: Its id in the file, or else its row, its number or the file's name.
        source: Its file and line.
        choices: The value of each symbol that it turns on or off.
        error: Why it cannot be used, such as an unknown name. Then `choices` is not all of it.
        lists_only_on: Whether its format has no way to turn a symbol off, as in a list of names.

    Examples:
        >>> import io
        >>> from kb import read_configurations
        >>> (order,) = read_configurations(io.StringIO("id,Towbar\\nA7,yes"), ["Towbar"])
        >>> order.label, order.choices, order.error
        ('A7', {'Towbar': True}, None)
    """

    label: str
    source: Source
    choices: dict[str, bool] = field(default_factory=dict)
    error: str | None = None
    lists_only_on: bool = False

    def items(self) -> ItemsView[str, bool]:
        """Give its choices as a mapping does, so that `validate` and `validate_many` take it.

        Returns:
            Each name with its value.

        Raises:
            ArgumentError: It has an `error`.

        Examples:
            >>> list(Configuration("A7", Source("orders.csv", 2), {"Towbar": True}).items())
            [('Towbar', True)]
        """
        if self.error:
            raise ArgumentError(self.error)
        return self.choices.items()


def spoil(configuration: Configuration, error: str) -> None:
    """The first error is the one that is reported."""
    configuration.error = configuration.error or error


class Symbols:
    """The names that a file may use, and the headings of the columns that are to be ignored."""

    def __init__(self, names: Iterable[str], ignored: Iterable[str] = ()) -> None:
        self._names, self.ignored = dict.fromkeys(names), frozenset(ignored)
        self._searches = 0
        self.find, self._nearest = cache(self._find), cache(self._search)

    def _find(self, text: str) -> str | None:
        """The symbol that is written so, as it stands or in the quotes of a sentence."""
        if re.fullmatch(QUOTED, text) and unquote(text) in self._names:
            return unquote(text)
        spellings = (text, nfc(text), text.replace("\N{NO-BREAK SPACE}", " "))
        return next((each for each in spellings if each in self._names), None)

    def has_all(self, choices: dict[str, bool]) -> bool:
        return choices.keys() <= self._names.keys()

    def exact(self, text: str) -> str:
        """For formats with quoting of their own, in which a name's quotes are part of it."""
        return quote(text) if text[:1] in '"“„' and text in self._names else text

    @cached_property
    def _folded(self) -> dict[str, str]:
        return {name.casefold(): name for name in self._names}

    def _search(self, text: str, cutoff: float) -> str | None:
        self._searches += 1
        folded = text.casefold()
        if folded in self._folded or self._searches > _MOST_SEARCHES:
            return self._folded.get(folded)
        return self._folded.get(closest(folded, self._folded, cutoff) or "")

    def is_misspelt(self, text: str) -> bool:
        return self._nearest(text, _MISSPELT) is not None

    def unknown(self, text: str) -> str:
        """The message for a name that is no symbol."""
        near = self._nearest(text, 0.6)
        hint = f"; did you mean {shorten(spell_name(near))}?" if near else ""
        return f"unknown symbol {shorten(spell_name(text))}{hint}"

    def choose(self, configuration: Configuration, text: str, value: bool | None) -> None:
        """Add one choice, or the error that it causes. None only checks the name."""
        name = self.find(text)
        if name is None:
            configuration.error = configuration.error or self.unknown(text)
        elif value is not None and configuration.choices.setdefault(name, value) != value:
            spoil(configuration, f"{shorten(spell_name(name))} is given as both on and off")

    def choose_written(
        self, configuration: Configuration, text: str, cell: str, empty: bool | None = None
    ) -> None:
        """As `choose`, for a value that is still text. `empty` is the value of an empty cell."""
        word = word_of(cell)
        self.choose(configuration, text, VALUES.get(word) if word else empty)
        if word not in VALUES:
            fault = f"{shorten(text)} has the value {shorten(repr(cell))}"
            spoil(configuration, f"{fault}: write 1 or 0, yes or no, or leave it empty")
