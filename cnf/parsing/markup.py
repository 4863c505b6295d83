"""Markup around sentences: list numbers, bullets, code fences and comments.

Markup is replaced by spaces, not removed, so that errors report the right column.
"""

from __future__ import annotations

import re

from cnf.parsing.signs import BINARY_SIGNS, BINARY_WORDS, SOFT_WORDS
from cnf.text.names import QUOTED_OR_UNCLOSED

# Each is compiled at its first use, since a plain file needs none of them.
_FENCE = r"\s*(?:```[\w+-]*`*|~~~+[a-z]*(?<=~~~)|\$\$|\\\[|\\\]|\\(?:begin|end)\{[\w*]+\})\s*"
_OPERATOR = rf"{BINARY_SIGNS}|(?:{BINARY_WORDS}|{SOFT_WORDS})(?![\w.\[])|[,;.)#]|:-|$"
_MARKER = (
    r"\s*(?:[•◦▪‣●∙]|\*(?=\s)|\\item\b"
    r"|(?P<dotted>\d{1,9}(?:\.\d{1,9})*)(?:\.?\)|\.(?!\d)|(?<=\.\d)(?=\s))|[(\[](?P<number>\d{1,9})[)\]]\.?"
    rf"|\(?(?P<letter>[a-z]|[ivx]{{2,4}}|[A-Z]\d+)(?:\)|\.(?!.*\.\s*$))(?=\s)(?!\s*(?:{_OPERATOR})))"
)
# On a line that ends in a full stop, others separate clauses, except after a short word like "St".
_BOUNDARY = (
    rf"{QUOTED_OR_UNCLOSED}|/\\|\\[/;\\]|(?P<semicolon>;)|(?P<comment>(?:#|//|(?<![^\s.,;])%).*)"
    r"|(?P<stop>(?<=[\w)\]\"])(?<!\b[A-Z][a-z])(?<!\b[A-Z][a-z]{2})\.(?=\s+[^\s#%/]))"
)
_BLOCK_COMMENT = rf"{QUOTED_OR_UNCLOSED}|/\\|\\/|(?:#|//|(?<![^\s.,;])%).*|(/\*(?s:.*?)(?:\*/|\Z))"


def is_fence(line: str) -> bool:
    return re.fullmatch(_FENCE, line) is not None


def without_marker(piece: str) -> tuple[str, str | None] | None:
    """The text after a bullet or a number, and that number. None if it has neither."""
    marker = re.match(_MARKER, piece)
    if marker is None:
        return None
    number = marker["dotted"] or marker["number"] or marker["letter"]
    return " " * marker.end() + piece[marker.end() :], number


def split_line(line: str) -> tuple[list[tuple[int, str]], str]:
    """The pieces between semicolons and full stops, each with its offset, and the comment."""
    boundaries = [each for each in re.finditer(_BOUNDARY, line) if each.lastgroup]
    comment = boundaries.pop()[0] if boundaries and boundaries[-1]["comment"] else ""
    line = re.sub(r"\\\\\s*$", "", line[: len(line) - len(comment)])
    pieces, start = [], 0
    for boundary in boundaries:
        is_number = re.fullmatch(r"[\s\d.]*", line[start : boundary.start()][:40])
        if boundary["semicolon"] or (line.rstrip().endswith(".") and not is_number):
            pieces.append((start, line[start : boundary.end() - bool(boundary["semicolon"])]))
            start = boundary.end()
    return [*pieces, (start, line[start:])], re.sub("^%", "#", comment.rstrip())


def without_block_comments(lines: list[str]) -> list[str]:
    """Each line of a /* comment */ becomes a comment at the end of that line."""
    text = "\n".join(lines)
    moved: dict[int, str] = {}
    line, counted = 0, 0

    def blanked(found: re.Match[str]) -> str:
        nonlocal line, counted
        if not found[1] or not found[1].endswith("*/"):
            return found[0]
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        for number, words in enumerate(found[1][2:-2].split("\n"), line):
            if words := words.strip(" *\t"):
                moved[number] = f"{moved.get(number, '')}  # {words}"
        return re.sub(r"[^\n]", " ", found[1])

    bare = re.sub(_BLOCK_COMMENT, blanked, text).split("\n")
    return [each + moved.get(number, "") for number, each in enumerate(bare)]
