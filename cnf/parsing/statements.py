"""Splits the text of a `.kb` file into statements, without parsing them.

In a well-formed sentence every line break has an operator, a bracket or a comma next to
it. Lines are joined on that evidence and not on the count of open brackets, so that one
unclosed bracket is one error and does not swallow the rest of the file.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from operator import itemgetter

from cnf.parsing import markup
from cnf.parsing.continuation import ends_with_operator, starts_with_operator
from cnf.parsing.signs import BINARY_WORDS, SOFT_WORDS, TURNSTILES, masked
from cnf.support.patterns import lazy_pattern
from cnf.text.names import PLAIN_LABEL, QUOTED, unquote

# A line that is one whole statement with no markup, as nearly all lines of a rule base are.
_PLAIN = lazy_pattern(
    rf"(?!(?:{BINARY_WORDS}|{SOFT_WORDS}|(?i:tell|ask))\b|\(?\w+(?:\)|\.\s)"
    rf"|~~~)(?:([A-Za-z_][\w.\-]*): )?"
    r'([A-Za-z_~("][ !"&-.0-9<=>A-\[\]_a-z|~]*[\w)\]"])',
    re.ASCII,
)
_LABEL = rf"\s*(?:({PLAIN_LABEL})|({QUOTED}))\s*:(?!-)"
BINDER = r"(?:(?<![\w.])(?:for|forall|exists)\s|[∀∃])\s*\w+(?:\s*,\s*\w+)*(?:\s+in\b|\s*∈)"
_LET = r"\s*let\s+\w+\s*=(?![=>])"
_HEADING = r"\s*((?i:tell|ask))\s*:\s*"


@dataclass(slots=True, repr=False)
class Statement:
    """One sentence's text. Its first line starts at `column`; later lines are whole."""

    lines: list[str]
    line: int
    column: int = 1
    label: str | None = None
    label_column: int = 1
    is_plain: bool = False
    is_numbered: bool = False  # its label is its number in a list
    is_rule: bool = False  # of Prolog's kind, in which , and ; are operators
    is_schema: bool = False  # or a `let`; known once it has been parsed
    has_full_stop: bool = False
    follows_semicolon: bool = False
    heading: str = ""  # TELL or ASK, for a line that has just that and a colon
    comments_above: tuple[str, ...] = ()
    comment_beside: str = ""
    _depth: int = 0
    _counted: tuple[int, int] = (0, 0)

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    def has_open_bracket(self) -> bool:
        # Each character is counted once, as this may be asked after every line.
        first, offset = self._counted
        for line in self.lines[first:]:
            bare, offset = masked(line[offset:]), 0
            self._depth += sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))
        self._counted = len(self.lines) - 1, len(self.lines[-1])
        return self._depth > 0


def split_statements(lines: list[str]) -> tuple[list[Statement], list[str]]:
    """The statements in `lines`, and the comments after the last of them."""
    if any("/*" in line for line in lines):
        lines = markup.without_block_comments(lines)
    splitter = _Splitter(lines)
    for number, line in filter(itemgetter(1), enumerate(lines, 1)):
        plain = splitter.is_complete and _PLAIN.fullmatch(line)
        if (
            plain
            and "|-" not in line
            and "|=" not in line
            and not ends_with_operator(plain[2], True)
        ):
            splitter.begin(Statement([plain[2]], number, plain.start(2) + 1, plain[1], 1, True))
        else:
            splitter.take_line(line, number)
    return splitter.statements, splitter.comments


class _Splitter:
    def __init__(self, lines: list[str]) -> None:
        self.statements: list[Statement] = []
        self.comments: list[str] = []
        self.is_complete = (
            True  # the next line continues this one only if it starts with an operator
        )
        self._lines = lines
        self._current: Statement | None = None
        self._wants_operand = False
        self._separator = ""  # a , or ; that may end the current statement or continue it

    def begin(self, statement: Statement) -> None:
        self._current = statement
        self.statements.append(statement)
        if self.comments:
            statement.comments_above, self.comments = tuple(self.comments), []

    def take_line(self, line: str, number: int) -> None:
        if markup.is_fence(line):
            self._end()
            return
        pieces, comment = markup.split_line(line)
        for start, piece in pieces:
            if start and line[start - 1] == ";":
                if self._current and self._current.is_rule and not self._wants_operand:
                    self._separator = ";"
                else:
                    self._end()
            if piece and not piece.isspace():
                self._take_piece(piece, number, start, line)
        self.is_complete = not self._wants_operand and not self._separator
        if comment:
            last = self.statements[-1] if self.statements else None
            if last and last.line + len(last.lines) - 1 == number:
                last.comment_beside = comment
            else:
                self.comments.append(comment)

    def _take_piece(self, piece: str, number: int, start: int, line: str) -> None:
        current = self._current
        if current and not start and self._continues_schema(current, piece):
            self._extend(current, piece, number, start)
            self._separator = ""
            self._finish_piece(current, piece)
            return
        is_inside = current and self._wants_operand and current.has_open_bracket()
        marked = (
            None if start or is_inside or re.match(_LABEL, piece) else markup.without_marker(piece)
        )
        piece, list_number = marked or (piece, None)
        label = re.match(_LABEL, piece) if ":" in piece else None
        if current and not marked and not label and self._continues(current, piece, number):
            self._extend(current, piece, number, start)
        elif heading := label and not marked and re.fullmatch(_HEADING, piece):
            self.begin(Statement([""], number, heading=heading[1].upper()))
            self._end()
            return
        else:
            current = Statement([piece], number, start + 1, list_number, start + 1)
            current.is_numbered = bool(list_number) and not label
            current.follows_semicolon = bool(line[:start].strip()) and line[start - 1] == ";"
            if label:
                current.label = label[1] or unquote(label[2])
                current.label_column += label.start(label.lastindex or 0)
                current.lines, current.column = [piece[label.end() :]], start + 1 + label.end()
            piece = current.lines[0]
            self._wants_operand = True
            self.begin(current)
        if self._separator:
            self._wants_operand = True
            self._separator = ""
        self._finish_piece(current, piece)

    def _continues_schema(self, current: Statement, piece: str) -> bool:
        """The line breaks that only a schema has. No ordinary sentence has one of them."""
        first = current.lines[0]
        if "let" in first and re.match(_LET, first):
            # A row of a table looks like a label, and a range like a number in a list.
            is_open = current.has_open_bracket()
            if is_open and piece[0].isspace():
                return True
            return self._wants_operand and (is_open or first.rstrip().endswith("="))
        if re.match(r"\s*(?:for|if)\s", piece) is None:
            return False
        if current.has_open_bracket():
            return re.search(BINDER, masked(f"{current.text} {piece}")) is not None
        bare = masked(current.text)
        is_condition = piece.lstrip().startswith("if") and ":" in masked(piece)
        return is_condition and ":" not in bare and re.search(BINDER, bare) is not None

    def _continues(self, current: Statement, piece: str, number: int) -> bool:
        if self._wants_operand:
            return True
        bare = masked(piece)
        is_deeper = indent_of(self._lines[number - 1]) > indent_of(self._lines[current.line - 1])
        if self._separator == ";":
            return not re.search(r"[:?]-", bare)
        if re.match(r"\s*:-", bare):
            return is_deeper and not current.is_rule
        if re.match(rf"\s*(?:{TURNSTILES})", bare):
            return "," in masked(current.lines[-1]) and is_deeper
        if self._separator and is_deeper:
            return True
        return starts_with_operator(
            piece, current.has_open_bracket, self._lines[number : number + 50]
        )

    def _extend(self, current: Statement, piece: str, number: int, start: int) -> None:
        if self._separator and not (self._separator == ";" and start):
            current.lines[-1] += self._separator
        is_new_line = number >= current.line + len(current.lines)
        current.lines += [""] * (number - current.line - len(current.lines) + 1)
        if start:
            width = start - (current.column - 1) if len(current.lines) == 1 else start
            current.lines[-1] = current.lines[-1].ljust(width - 1) + ";"
        current.lines[-1] += piece
        current.is_plain = False
        if is_new_line and current.comment_beside:
            self.comments.insert(0, current.comment_beside)
            current.comment_beside = ""
        current.comments_above += tuple(self.comments)
        self.comments = []

    def _finish_piece(self, current: Statement, piece: str) -> None:
        if ":-" in piece or "?-" in piece:
            current.is_rule |= bool(re.search(r"[:?]-", masked(piece)))
        body = piece.rstrip("$` \t\xa0")
        mark = body[-1:] if not body.endswith(("..", "\\,")) else ""
        if (
            mark == "." or (mark == "," and not current.is_rule)
        ) and not current.has_open_bracket():
            end = len(current.lines[-1]) - len(piece) + len(body)
            current.lines[-1] = f"{current.lines[-1][: end - 1]} {current.lines[-1][end:]}"
            self._wants_operand, self._separator = False, ","
            if mark == ".":
                current.has_full_stop = True
                self._end()
        elif mark == ":" and re.search(BINDER, masked(current.text)):
            self._wants_operand = True
        else:
            self._wants_operand = ends_with_operator(piece, self._wants_operand)

    def _end(self) -> None:
        self._current = None
        self._wants_operand = False
        self._separator = ""
        self.is_complete = True


def indent_of(line: str) -> int:
    return len(line) - len(line.lstrip())
