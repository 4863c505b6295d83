"""The logical lines of a UVL file: without comments, and run on while a bracket is open."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.entry import Source
from cnf.errors import ParseError, shorten
from cnf.parsing.parser import normalize
from cnf.parsing.tables import open_grammar

if TYPE_CHECKING:
    from lark import Lark, Tree

_TEXT = r""""[^"\n]*"|(?<![\w'])'[^'\n]*'"""
_TEXT_OR_COMMENT = re.compile(rf"{_TEXT}|(//[^\n]*|/\*(?s:.*?)\*/)|(/\*)")
_TEXT_OR_BRACKET = re.compile(rf"{_TEXT}|([(\[{{])|([)\]}}])")
_OPENING = re.compile(r"[(\[{]")


class Line(NamedTuple):
    number: int
    indent: int
    column: int  # where `text` starts, from 0
    text: str


class Layout:
    def __init__(self, text: str, file: str) -> None:
        self.file, text = file, normalize(text)
        self._typed = text.split("\n")
        bare = _TEXT_OR_COMMENT.sub(self._blanked, text) if "/" in text else text
        self.lines = self._logical(bare.split("\n"))

    def source(self, line: Line) -> Source:
        return Source(self.file, line.number)

    def error(self, message: str, line: Line, offset: int = 0) -> ParseError:
        breaks = line.text.count("\n", 0, offset)
        column = offset - line.text.rfind("\n", 0, offset) + (0 if breaks else line.column)
        number = line.number + breaks
        return ParseError(message, self.file, number, column, self._typed[number - 1])

    def parse(self, line: Line, start: str) -> Tree[Any]:
        from lark import UnexpectedInput

        try:
            return _grammar().parse(line.text, start)
        except UnexpectedInput as error:
            at_end = getattr(getattr(error, "token", None), "type", None) == "$END"
            offset = len(line.text) if at_end else vars(error)["pos_in_stream"]
        rest = line.text[offset:].split()
        message = (
            f"UVL cannot have {shorten(rest[0], 30)} here"
            if rest
            else "this line of UVL ends too soon"
        )
        hint = ": a name with spaces or signs, or a digit first, goes in double quotes"
        raise self.error(
            message + hint * (start == "feature_line" and "{" not in line.text[:offset]),
            line,
            offset,
        )

    def _blanked(self, found: re.Match[str]) -> str:
        if found[2]:
            raise self.error(
                "this comment is never closed", Line(1, 0, 0, found.string), found.start()
            )
        return re.sub(r"[^\n\t]", " ", found[0]) if found[1] else found[0]

    def _logical(self, bare: list[str]) -> list[Line]:
        lines, first, depth = [], 0, 0
        for place, text in enumerate(bare):
            if not depth:
                first = place
            if depth or _OPENING.search(text):
                marks = _TEXT_OR_BRACKET.findall(text)
                depth = max(0, depth + sum(bool(opens) - bool(closes) for opens, closes in marks))
            if not depth and text.strip():
                lines.append(
                    self._line(
                        first, text if first == place else "\n".join(bare[first : place + 1])
                    )
                )
        if depth:
            raise self.error(
                "a bracket on this line is never closed", self._line(first, bare[first])
            )
        return lines

    def _line(self, place: int, text: str) -> Line:
        """A comment before the text is no part of the indentation."""
        typed = self._typed[place]
        margin = typed[: len(typed) - len(typed.lstrip())]
        column = len(text) - len(text.lstrip())
        if len(margin) < column and not typed.startswith("/*", len(margin)):
            closing = typed.rfind("*/", 0, column)
            margin = text[closing + 2 : column] if closing >= 0 else margin
        return Line(place + 1, len(margin.expandtabs(8)), column, text.strip())


@cache
def _grammar() -> Lark:
    return open_grammar(__file__, "uvl", start=["import_line", "feature_line", "constraint"])
