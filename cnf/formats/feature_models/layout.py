"""The logical lines of a UVL file: without comments, and continued while a bracket is open."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.entry import Source
from cnf.errors import ParseError, shorten
from cnf.formats.unused import Unused
from cnf.parsing.tables import open_grammar
from cnf.text.names import nfc

if TYPE_CHECKING:
    from lark import Lark, Tree

_TEXT = r""""[^"\n]*"|(?<![\w'])'[^'\n]*'"""
_TEXT_OR_COMMENT = re.compile(rf"{_TEXT}|(//[^\n]*|/\*(?s:.*?)\*/)|(/\*)")
_TEXT_OR_BRACKET = re.compile(rf"{_TEXT}|([(\[{{])|([)\]}}])")
_OPENING = re.compile(r"[(\[{]")
# Within a comment or quotes, Unicode's line separators are characters like any other.
_SEPARATOR = re.compile(r"[\x85\u2028\u2029]")
_TEXT_OR_SEPARATOR = re.compile(rf"{_TEXT}|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)|({_SEPARATOR.pattern})")
_WITHOUT_WIDTH = re.compile(r"[\v\f\x1c-\x1f]")
# Stands before each line end within a block comment. No file that is read as text has it.
_IN_COMMENT = "\0"
_ENDS_STATEMENT = re.compile(r"""[\w"')\]}](?<!\bas)(?<!\bsum)(?<!\bcardinality)\Z""")
_AWAITS_NAME = ("namespace", "Boolean")
_STARTS_STATEMENT = re.compile(r"""(?!(?:as|cardinality)\b|!=)[\w"(\[!]""")


class Line(NamedTuple):
    number: int
    indent: int
    column: int  # where `text` starts, from 0
    text: str


class Layout:
    def __init__(self, text: str, file: str, unused: Unused) -> None:
        self.file, self.unused = file, unused
        text = nfc(text).replace("\r\n", "\n").replace("\r", "\n")
        if not text.isascii() and _SEPARATOR.search(text):
            text = _TEXT_OR_SEPARATOR.sub(lambda found: "\n" if found[1] else found[0], text)
        self._typed = text.split("\n")
        bare = _TEXT_OR_COMMENT.sub(self._blanked, text) if "/" in text else text
        continued = _continued(bare.split("\n")) if _IN_COMMENT in bare else set()
        self.lines = self._logical(bare.replace(_IN_COMMENT, "").split("\n"), continued)

    def source(self, line: Line) -> Source:
        return Source(self.file, line.number)

    def comment_above(self, line: Line) -> str:
        """The text of the // comment that fills the line before, if there is one."""
        above = self._typed[line.number - 2].lstrip() if line.number > 1 else ""
        return above[2:] if above.startswith("//") else ""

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
        if start == "feature_line" and "{" not in line.text[:offset]:
            message += ": a name with spaces or signs, or a digit first, goes in double quotes"
        raise self.error(message, line, offset)

    def _blanked(self, found: re.Match[str]) -> str:
        if found[2]:
            raise self.error(
                "this comment is never closed", Line(1, 0, 0, found.string), found.start()
            )
        if not found[1]:
            return found[0]
        return re.sub(r"[^\n\t]", " ", found[0]).replace("\n", _IN_COMMENT + "\n")

    def _logical(self, bare: list[str], continued: set[int]) -> list[Line]:
        lines, first, depth = [], 0, 0
        for index, text in enumerate(bare):
            if depth or _OPENING.search(text):
                marks = _TEXT_OR_BRACKET.findall(text)
                depth = max(0, depth + sum(bool(opens) - bool(closes) for opens, closes in marks))
            if depth or index in continued:
                continue
            if text.strip():
                lines.append(
                    self._line(
                        first, text if first == index else "\n".join(bare[first : index + 1])
                    )
                )
            first = index + 1
        if depth:
            raise self.error(
                "a bracket on this line is never closed", self._line(first, bare[first])
            )
        return lines

    def _line(self, index: int, text: str) -> Line:
        """A comment before the text is no part of the indentation."""
        typed = self._typed[index]
        margin = typed[: len(typed) - len(typed.lstrip())]
        column = len(text) - len(text.lstrip())
        if len(margin) < column and not typed.startswith("/*", len(margin)):
            closing = typed.rfind("*/", 0, column)
            margin = text[closing + 2 : column] if closing >= 0 else margin
        indent = len(_WITHOUT_WIDTH.sub("", margin).expandtabs(8))
        return Line(index + 1, indent, column, text.strip())


def _continued(bare: list[str]) -> set[int]:
    """The indices of the lines that continue, because a block comment interrupts a statement.

    Where the text before the comment ends a statement and the text after it starts one, they stay
    two lines. As one line they would be an error.
    """
    continued: set[int] = set()
    start, before = 0, ""
    for index, line in enumerate(bare):
        if text := line.removesuffix(_IN_COMMENT).strip():
            is_whole = before not in _AWAITS_NAME and _ENDS_STATEMENT.search(before)
            if before and not (is_whole and _STARTS_STATEMENT.match(text)):
                continued.update(range(start, index))
            start, before = index, text
        if not line.endswith(_IN_COMMENT):
            before = ""
    return continued


@cache
def _grammar() -> Lark:
    return open_grammar(__file__, "uvl", start=["import_line", "feature_line", "constraint"])
