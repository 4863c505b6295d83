"""Describes and checks the parameters of a solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Integral, Real
from os import PathLike
from typing import Any

from cnf.errors import ArgumentError, excerpt
from cnf.text.suggestions import closest

BRANCHING_RULES = ("first", "random", "moms", "jw", "dlis")
_LARGEST_INTEGER = 2**62


@dataclass(frozen=True)
class Option:
    """A keyword option of a solver, as listed in `SolverInfo.options`.

    Attributes:
        name: The keyword. The command line's flag has hyphens for its underscores.
        kind: `bool`, `int`, `float`, `str`, `Callable`, or `PathLike` for a path or an open file.
        help: A description in a few words.
        lowest: The smallest value allowed, for a number.
        highest: The largest value allowed, for a number.
        choices: The values allowed, for a string.
    """

    name: str
    kind: Any
    help: str
    lowest: float = 0
    highest: float = _LARGEST_INTEGER
    choices: tuple[str, ...] = ()

    def checked(self, value: Any) -> Any:
        """Validate a value for this option.

        Args:
            value: What the caller passed.

        Returns:
            The value, with a number converted to the option's `kind`.

        Raises:
            ArgumentError: If the value has the wrong type or is out of range.

        Examples:
            >>> Option("noise", float, "the chance of a random move", highest=1).checked(1)
            1.0
        """
        if not self._accepts(value):
            raise ArgumentError(f"{self.name} is {self.wanted}, not {excerpt(value)}")
        return value if not self.is_plain else self.kind(value)

    @property
    def is_plain(self) -> bool:
        """Whether it is a number, a switch or a choice, which any command can take as a flag."""
        return self.kind in (bool, int, float, str)

    @property
    def wanted(self) -> str:
        """The values allowed, in words, such as "a number from 0 to 1"."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if self.kind is bool:
            return "True or False"
        if self.kind is Callable:
            return "a function"
        if self.kind is PathLike:
            return "a path or an open file"
        number = "a whole number" if self.kind is int else "a number"
        if self.highest == _LARGEST_INTEGER:
            return f"{number} from {self.lowest:g} up to 2^62"
        return f"{number} from {self.lowest:g} to {self.highest:,}"

    def _accepts(self, value: Any) -> bool:
        if self.choices:
            return isinstance(value, str) and value in self.choices
        if self.kind is Callable:
            return callable(value)
        if self.kind is PathLike:
            return isinstance(value, str | PathLike) or hasattr(value, "write")
        if self.kind is bool or isinstance(value, bool):
            return self.kind is type(value)
        is_number = isinstance(value, Integral if self.kind is int else Real)
        return is_number and self.lowest <= value <= self.highest


def checked_seed(seed: int) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise ArgumentError(f"seed is a whole number, not {excerpt(seed)}")
    return int(seed) % 2**64


def suggestion(typed: str, known: Iterable[str]) -> str:
    close = closest(typed, known)
    return f" (did you mean {close}?)" if close else ""
