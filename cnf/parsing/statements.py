"""Cuts the text of a `.kb` file into statements, without parsing them.

In a well-formed sentence every line break has an operator, a bracket or a comma next to
it. Lines are joined on that evidence and not on the count of open brackets, so that one
unclosed bracket is one error and does not swallow the rest of the file.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from cnf.names import PLAIN_LABEL, QUOTED, QUOTED_OR_UNCLOSED, unquote
from cnf.parsing.diagnosis import BINARY_SIGNS, BINARY_WORDS

_BOUNDARY = re.compile(rf"{QUOTED_OR_UNCLOSED}|/\\|\\/|(;)|((?:#|//).*)")
_LABEL = re.compile(rf"\s*(?:({PLAIN_LABEL})|({QUOTED}))\s*:")
_CONTINUES = re.compile(rf"\s*(?:{BINARY_SIGNS}|[)\],]|{BINARY_WORDS}(?![\w.\[]))")
_WORD_AT_END = re.compile(rf"(?<![\w.])(?:{BINARY_WORDS}|(?i:not|atmost|atleast|exactly))$")
_SIGNS_AT_END = frozenset("&|>=-/\\~¬!∼([,⇔↔≡⟺⟷⇒→⊃⟹⟶⇐←⟸⟵∨⊕⊻∧")
_LEADING_VS = re.compile(r"\s*((?:v(?![\w.\[])\s*)+)")
_TAIL = 200


@dataclass(slots=True)
class Statement:
    """One sentence's text. Its first line starts at `column`; later lines are whole."""

    lines: list[str]
    line: int
    column: int
    label: str | None = None
    label_column: int = 1
    comments_above: list[str] = field(default_factory=list)
    comment_beside: str = ""
    _depth: int = 0
    _lines_counted: int = 0

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    def has_open_bracket(self) -> bool:
        # Each line is counted once, as this may be asked after every one of them.
        for line in self.lines[self._lines_counted :]:
            bare = re.sub(QUOTED_OR_UNCLOSED, "", line)
            self._depth += bare.count("(") - bare.count(")")
        self._lines_counted = len(self.lines)
        return self._depth > 0


def split_statements(lines: list[str]) -> tuple[list[Statement], list[str]]:
    """The statements in `lines`, and the comments after the last of them."""
    statements: list[Statement] = []
    comments: list[str] = []
    running: Statement | None = None
    wants_operand = False
    for number, line in enumerate(lines, 1):
        pieces, comment = _cut(line)
        for start, piece in pieces:
            if start:
                running = None
            if not piece or piece.isspace():
                continue
            label = _LABEL.match(piece) if ":" in piece else None
            if running and not label and (wants_operand or _starts_with_operator(piece, running)):
                running.lines += [""] * (number - running.line - len(running.lines)) + [piece]
                if running.comment_beside:
                    comments.insert(0, running.comment_beside)
                    running.comment_beside = ""
            else:
                running = _begin(piece, number, start, label)
                statements.append(running)
                wants_operand = True
            if comments:
                running.comments_above += comments
                comments = []
            wants_operand = _ends_with_operator(running.lines[-1], wants_operand)
        if comment:
            if statements and statements[-1].line + len(statements[-1].lines) - 1 == number:
                statements[-1].comment_beside = comment
            else:
                comments.append(comment)
    return statements, comments


def _cut(line: str) -> tuple[list[tuple[int, str]], str]:
    """The pieces between semicolons, each with its offset, and the comment."""
    if "#" not in line and ";" not in line and "//" not in line:
        return [(0, line)], ""
    pieces, start = [], 0
    for boundary in _BOUNDARY.finditer(line):
        if boundary.lastindex:
            pieces.append((start, line[start : boundary.start()]))
            start = boundary.end()
            if boundary[2]:
                return pieces, boundary[2].rstrip()
    return [*pieces, (start, line[start:])], ""


def _begin(piece: str, line: int, start: int, label: re.Match[str] | None) -> Statement:
    if label is None:
        return Statement([piece], line, start + 1)
    name = label[1] or unquote(label[2])
    label_column = start + 1 + label.start(label.lastindex or 0)
    return Statement([piece[label.end() :]], line, start + 1 + label.end(), name, label_column)


def _starts_with_operator(piece: str, running: Statement) -> bool:
    if _CONTINUES.match(piece):
        return True
    run = _LEADING_VS.match(piece)
    if run is None:
        return False
    # "v" is both a name and "or". The two alternate, so what follows the run decides.
    rest = piece[run.end() :]
    if not rest and running.has_open_bracket():
        return True
    has_index = rest.startswith("(") and not running.has_open_bracket()
    starts_name = run[1].endswith("v") and (has_index or _joins_name(rest[:1]))
    last_is_operator = bool(rest) and not starts_name and not _CONTINUES.match(rest)
    return last_is_operator == (run[1].count("v") % 2 == 1)


def _ends_with_operator(piece: str, started_wanting_operand: bool) -> bool:
    text = piece.rstrip()
    end, flipped = len(text), False
    while end and text[end - 1] == "v" and not _joins_name(text[max(0, end - 2) : end - 1]):
        flipped = not flipped
        end -= 1
        while end and text[end - 1].isspace():
            end -= 1
    if not end:
        return started_wanting_operand != flipped
    last = text[end - 1]
    operator = last in _SIGNS_AT_END or (last.isalpha() and _ends_with_keyword(text, end))
    return operator != flipped


def _ends_with_keyword(text: str, end: int) -> bool:
    word = _WORD_AT_END.search(text, max(0, end - _TAIL), end)
    # Names hold more than \w does: combining marks, and the dot of "x·or".
    return word is not None and not _joins_name(text[max(0, word.start() - 1) : word.start()])


def _joins_name(char: str) -> bool:
    return bool(char) and (char == "." or ("_" + char).isidentifier())
