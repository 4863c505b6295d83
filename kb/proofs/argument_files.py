"""A file of arguments.

An argument ends on the line that has its turnstile. Its premises stand before the turnstile, or on
the lines above. Conclusions on consecutive lines share the premises above them. A line may
start with its number on a sheet, such as `1.`, `2)` or `(a)`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.errors import ArgumentError, EntailError, ParseError
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.parsing.signs import BINARY_SIGNS, BINARY_WORDS, SOFT_WORDS, TURNSTILES, masked
from kb.proofs.arguments import Argument, read_argument, with_falsum

_TURNSTILE = re.compile(rf"{TURNSTILES}|\|-(?!>)|^\s*\?-")
_LETTER = r"(?:[A-Za-z]|[ivx]{2,5})"
_DIGITS = r"[0-9]+(?:\.[0-9]+)*[a-z]?"
_LABEL = re.compile(
    rf"\s*(?:\({_DIGITS}\)\.?|\[{_DIGITS}\]|{_DIGITS}[.):](?![0-9])|{_LETTER}\)"
    rf"|[a-z]\.(?=\s[^.]*(?:{TURNSTILES}))|\((?P<letter>{_LETTER})\)(?=\s+\S))"
)
_CONTINUATION = re.compile(rf"[,;]|:-|{BINARY_SIGNS}|(?:{BINARY_WORDS}|{SOFT_WORDS})\b")
_NumberedLine = tuple[int, str]


def read_arguments(source: Readable) -> list[Argument | EntailError]:
    """Each argument, or in its place the error in reading it."""
    name, text = name_of(source), read_utf8(source).decode()
    lines = list(enumerate(_without_labels(re.split(r"\r\n?|\n", text)), 1))
    if not any(_bare(line) for _, line in lines):
        raise ArgumentError(f"{name} has no argument: write one such as P -> Q, P |- Q")
    turnstiles = sum(bool(_TURNSTILE.search(_bare(line))) for _, line in lines)
    whole = [_read(lines, name)] if turnstiles < 2 else []
    if whole and (not turnstiles or isinstance(whole[0], Argument)):
        return whole
    each = [
        part if isinstance(part, ParseError) else _read(part, name) for part in _split(lines, name)
    ]
    return each if any(isinstance(part, Argument) for part in each) else whole or each


def _without_labels(lines: list[str]) -> Iterator[str]:
    """Labels are blanked, so that columns are kept. `(a)` is also a sentence."""
    for line in lines:
        label = _LABEL.match(line)
        rest = line[label.end() :] if label else line
        if label and (letter := label["letter"]):
            bare = _bare(rest)
            if _TURNSTILE.match(bare):
                is_sentence = bool(re.search(rf"\b{letter}\b", bare))
            else:
                is_sentence = not bare or bool(_CONTINUATION.match(bare))
            rest = line if is_sentence else rest
        yield rest.rjust(len(line))


def _bare(line: str) -> str:
    return masked(with_falsum(line)).strip()


def _split(lines: list[_NumberedLine], name: str) -> Iterator[list[_NumberedLine] | ParseError]:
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
            yield from (_no_conclusion(each, name) for each in above)
            above, shared = [], []
        else:
            shared = []
        yield [*above, (number, line)]
        above = []
    yield from (_no_conclusion(each, name) for each in above)


def _no_conclusion(line: _NumberedLine, name: str) -> ParseError:
    message = (
        "this line is in no argument: write |- before a conclusion, or a comma after a premise"
    )
    return ParseError(message, name, line[0], 1, line[1])


def _read(lines: list[_NumberedLine], name: str) -> Argument | EntailError:
    try:
        return read_argument("\n".join(line for _, line in lines))
    except ParseError as error:
        number = lines[min(error.line, len(lines)) - 1][0]
        return ParseError(error.message, name, number, error.column, error.text)
    except EntailError as error:
        return ArgumentError(f"{name}:{lines[0][0]}: {error}")
