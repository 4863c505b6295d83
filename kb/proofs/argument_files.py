"""A file of arguments.

An argument ends on the line that has its turnstile. Its premises stand before the turnstile, or on
the lines above. Conclusions on consecutive lines share the premises above them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.errors import ArgumentError, ParseError
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.parsing.signs import TURNSTILES, masked
from kb.proofs.arguments import Argument, read_argument, with_falsum

_TURNSTILE = re.compile(rf"{TURNSTILES}|\|-(?!>)|^\s*\?-")
_NumberedLine = tuple[int, str]


def read_arguments(source: Readable) -> list[Argument]:
    name, text = name_of(source), read_utf8(source).decode()
    lines = list(enumerate(re.split(r"\r\n?|\n", text), 1))
    if not any(_bare(line) for _, line in lines):
        raise ArgumentError(f"{name} has no argument: write one such as P -> Q, P |- Q")
    is_single = sum(bool(_TURNSTILE.search(_bare(line))) for _, line in lines) < 2
    return [_read(each, name) for each in ([lines] if is_single else _split(lines, name))]


def _bare(line: str) -> str:
    return masked(with_falsum(line)).strip()


def _split(lines: list[_NumberedLine], name: str) -> Iterator[list[_NumberedLine]]:
    above: list[_NumberedLine] = []
    shared: list[_NumberedLine] = []
    for number, line in lines:
        bare = _bare(line)
        turnstile = _TURNSTILE.search(bare)
        if turnstile is None:
            above += [(number, line)] if bare else []
            shared = [] if bare or not line.strip() else shared
            continue
        if not turnstile.start():
            above = shared = above or shared
        elif above and not _bare(above[-1][1]).endswith((",", ";")):
            raise _no_conclusion(above[-1], name)
        else:
            shared = []
        yield [*above, (number, line)]
        above = []
    if above:
        raise _no_conclusion(above[-1], name)


def _no_conclusion(line: _NumberedLine, name: str) -> ParseError:
    message = (
        "this line is in no argument: write |- before a conclusion, or a comma after a premise"
    )
    return ParseError(message, name, line[0], 1, line[1])


def _read(lines: list[_NumberedLine], name: str) -> Argument:
    try:
        return read_argument("\n".join(line for _, line in lines))
    except ParseError as error:
        number = lines[min(error.line, len(lines)) - 1][0]
        raise ParseError(error.message, name, number, error.column, error.text) from None
    except ArgumentError as error:
        raise ArgumentError(f"{name}:{lines[0][0]}: {error}") from None
