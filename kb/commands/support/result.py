"""The result of a command: a lazy stream of parts for a front end to show, then an exit code."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple, Protocol


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    SATISFIABLE = 10
    UNSATISFIABLE = 20
    OPTIMUM = 30
    BUG = 70
    INTERRUPTED = 130
    PIPE_CLOSED = 141


EXIT_FOR = {True: Exit.YES, False: Exit.NO, None: Exit.UNKNOWN}


class Rendered(Protocol):
    def lines(self, most: int | None) -> Iterable[str]: ...
    def to_json(self) -> str: ...


class Report(NamedTuple):
    """An object of `kb.results`, to show as text or as JSON."""

    found: Rendered
    verdict: bool | None  # chooses the colour of its first words
    most: int | None = None  # items in each of its lists


class Listing(NamedTuple):
    """Lines that may never end, so that a front end may stop early."""

    lines: Iterator[str]
    limit: int | None
    is_slow: bool = False  # each line is sent as soon as it is found
    remainder: Callable[[int], str] = "more than these {}".format  # given the number shown


class Content(NamedTuple):
    """A file's content, for `path` or else as the output."""

    pieces: Iterable[str]
    path: str | None = None


class Note(NamedTuple):
    """A remark for a reader, which is no part of the output that a program reads."""

    text: str


Part = str | Report | Listing | Content | Note | Iterable[str]  # plain text is one line, or several
Result = Generator[Part, None, Exit]
Output = Generator[Part, None, None]  # of a command that exits 0 unless it fails


def consume(result: Result | Output, show: Callable[[Part], None]) -> Exit:
    """Show each part, and return the exit code.

    An error in showing is raised inside the command, which may still yield what it has finished.
    """
    try:
        part = next(result)
        while True:
            try:
                show(part)
            except BaseException as error:
                part = result.throw(error)
            else:
                part = next(result)
    except StopIteration as end:
        return Exit(end.value or Exit.YES)
