"""The errors and warnings of all three packages."""

from __future__ import annotations

import sys
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_EXCERPT_RADIUS = 60
_ERRORS_SHOWN = 20
_PACKAGES = ("cnf", "solvers", "kb")


class EntailError(Exception):
    """The base class of every error that entail raises.

    Examples:
        >>> from cnf import parse
        >>> try:
        ...     parse("P &")
        ... except EntailError as error:
        ...     print(type(error).__name__)
        ParseError
    """


class ArgumentError(EntailError, ValueError):
    """An argument or option has a value that cannot be used."""


class ArgumentTypeError(EntailError, TypeError):
    """An argument has the wrong type, such as a number in place of a sentence."""


class FileError(EntailError, OSError):
    """A file cannot be read or written."""


class LimitError(EntailError):
    """The input or the result would exceed a size limit. The message says which."""


class NotToldError(EntailError, LookupError):
    """The knowledge base has no such sentence or label."""


class InconsistentError(EntailError):
    """The question has no answer, because the knowledge base has no model."""


class UndecidedError(EntailError):
    """A definite answer was needed, but the solver timed out or cannot give one."""


class WorkerError(EntailError):
    """A worker died or failed, or the cluster cannot be reached."""


class EntailWarning(UserWarning):
    """The base class of every warning that entail gives.

    `warnings.simplefilter("error", EntailWarning)` turns them all into exceptions.
    """


class FormatWarning(EntailWarning):
    """A file breaks its format in a way that could be repaired."""


class AmbiguityWarning(EntailWarning):
    """Input was read in one way, and may well have been meant in another."""


class UnusedInputWarning(FormatWarning, AmbiguityWarning):
    """A reader left out a part of its input: a line, a cell, a column or an attribute."""


class UnknownSymbolWarning(EntailWarning):
    """A query has a symbol that the knowledge base never mentions."""


class ParseError(EntailError, ValueError):
    """Text cannot be parsed. `str` shows each error with its location and an excerpt.

    If the text has several errors, the attributes describe the first, and `errors` lists them all.

    Args:
        message: What is wrong.
        file: The file's name, or "<text>" for a string.
        line: The line number, counting from 1.
        column: The column, counting from 1.
        text: The line that has the error.
        others: The later errors in the same text.

    Attributes:
        message: What is wrong, without the location.
        file: The file's name.
        line: The line number.
        column: The column.
        text: The line that has the error.

    Examples:
        >>> from cnf import parse
        >>> try:
        ...     parse("P & & Q")
        ... except ParseError as error:
        ...     print(error.line, error.column)
        1 5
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
        """Every error that was found in the text, starting with this one."""
        return (self, *self._others)

    @classmethod
    def together(cls, errors: Sequence[ParseError]) -> ParseError:
        """Combine several errors into one that can be raised.

        Args:
            errors: At least one error, in the order in which to report them.

        Returns:
            A copy of the first error, whose `errors` lists them all.

        Examples:
            >>> len(ParseError.together([ParseError("one"), ParseError("two")]).errors)
            2
        """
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


Listener = Callable[[str, type[EntailWarning]], object]
_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def warnings_to(listener: Listener) -> Iterator[None]:
    """Divert this thread's warnings. `warnings.catch_warnings` would affect every thread."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


@contextmanager
def withheld(kind: type[EntailWarning]) -> Iterator[list[str]]:
    """Collect this thread's warnings of one kind, in place of giving them."""
    outer, messages = _LISTENER.get() or _give, list[str]()

    def listen(message: str, category: type[EntailWarning]) -> None:
        if issubclass(category, kind):
            messages.append(message)
        else:
            outer(message, category)

    with warnings_to(listen):
        yield messages


def warn(message: str, category: type[EntailWarning]) -> None:
    (_LISTENER.get() or _give)(message, category)


def _give(message: str, category: type[EntailWarning]) -> None:
    """Give a warning that points at the user's own line, skipping the frames of entail."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_about(file: str, message: str) -> None:
    warn(f"{printable(file)}: {message}", FormatWarning)


def missing_extra(need: str, extra: str) -> EntailError:
    """The error for an extra that is not installed, with the command that installs it.

    entail-kb is on no index, so only the pip of the Python that has it can resolve the name.
    """
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return EntailError(f'{need}: {python} -m pip install "entail-kb[{extra}]"')


def printable(text: str) -> str:
    """Escape control characters, so that text cannot control a terminal or break a line."""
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
