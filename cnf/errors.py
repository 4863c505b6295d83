"""The errors and warnings of all three packages."""

from __future__ import annotations

import sys
import unicodedata
import warnings
from collections.abc import Sequence

_EXCERPT_RADIUS = 60
_ERRORS_SHOWN = 20
_PACKAGES = ("cnf", "solvers", "kb")


class EntailError(Exception):
    """The root of every error that entail raises."""


class ArgumentError(EntailError, ValueError):
    """An argument or option has a value that cannot be used."""


class ArgumentTypeError(EntailError, TypeError):
    """A value is of the wrong kind, such as a number in place of a sentence."""


class FileError(EntailError, OSError):
    """A file cannot be read or written."""


class LimitError(EntailError):
    """The input is past one of the limits in `cnf.support.limits`."""


class NotToldError(EntailError, LookupError):
    """The knowledge base has no such sentence or label."""


class InconsistentError(EntailError):
    """The question has no answer, because the knowledge base has no model."""


class UndecidedError(EntailError):
    """A definite answer was needed, and the solver has none."""


class WorkerError(EntailError):
    """A worker died or failed, or the cluster cannot be reached."""


class EntailWarning(UserWarning):
    """The root of every warning that entail gives."""


class FormatWarning(EntailWarning):
    """A file breaks its format in a way that could be repaired."""


class AmbiguityWarning(EntailWarning):
    """Input was read in one way, and may well have been meant in another."""


class UnusedInputWarning(FormatWarning, AmbiguityWarning):
    """A reader left out a part of its input: a line, a cell, a column or an attribute."""


class UnknownSymbolWarning(EntailWarning):
    """A query has a symbol that the knowledge base never mentions."""


class ParseError(EntailError, ValueError):
    """Text that cannot be read, and the place where it goes wrong.

    `line` and `column` count from 1. When a text has several faults this is
    the first, and `errors` lists them all.
    """

    def __init__(
        self,
        message: str,
        file: str = "<text>",
        line: int = 1,
        column: int = 1,
        text: str = "",
        others: Sequence[ParseError] = (),
    ) -> None:
        super().__init__(message, file, line, column, text, tuple(others))
        self.message = message
        self.file = file
        self.line = line
        self.column = column
        self.text = text
        self._others = tuple(others)

    @property
    def errors(self) -> tuple[ParseError, ...]:
        return (self, *self._others)

    @classmethod
    def together(cls, errors: Sequence[ParseError]) -> ParseError:
        first, *others = errors
        return cls(first.message, first.file, first.line, first.column, first.text, others)

    def __str__(self) -> str:
        reports = [error._report() for error in self.errors[:_ERRORS_SHOWN]]
        if len(self.errors) > _ERRORS_SHOWN:
            reports.append(f"... and {len(self.errors) - _ERRORS_SHOWN} more errors")
        return "\n".join(reports)

    def _report(self) -> str:
        text = self.text.replace("\t", " ")
        at = self.column - 1
        start, end = max(0, at - _EXCERPT_RADIUS), at + _EXCERPT_RADIUS
        before = ("..." if start else "") + printable(text[start:at])
        after = printable(text[at:end]) + ("..." if end < len(text) else "")
        heading = printable(f"{self.file}:{self.line}:{self.column}: {self.message}")
        if not text:
            return heading
        return f"{heading}\n  {before}{after}\n  {' ' * _width(before)}^"


def warn(message: str, category: type[EntailWarning]) -> None:
    """Warn at the user's own line, however many of our calls lie between."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_about(file: str, message: str) -> None:
    warn(f"{printable(file)}: {message}", FormatWarning)


def printable(text: str) -> str:
    """Spell out control characters, so that text cannot steer a terminal or break a line."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else escape(char) for char in text)


def escape(char: str) -> str:
    return f"\\u{{{ord(char):x}}}"


def shorten(text: str, length: int = 80) -> str:
    """A printable excerpt of `text` for use inside a message."""
    return printable(text if len(text) <= length else text[: length - 3] + "...")


def excerpt(value: object) -> str:
    """An argument, for a message. Python refuses to print an int of more than 4,300 digits."""
    try:
        return shorten(repr(value))
    except ValueError:
        return "a number of thousands of digits"


def _width(text: str) -> int:
    visible = (char for char in text if not unicodedata.combining(char))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in visible)
