"""Which statements of a file are told and which are asked, and the ambiguities about that."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.errors import shorten
from cnf.parsing.signs import TURNSTILES, masked
from cnf.parsing.statements import Statement
from cnf.text.names import quote

_LIKE_A_CONCLUSION = (
    r"(?i:conclusions?|concl?|query|queries|questions?|goal|prove|show|claim|therefore|hence|thus|so"
    r"|ask)[-_.]?\d*"
)


def sections(statements: list[Statement]) -> tuple[list[Statement], list[Statement]]:
    """A bare TELL or ASK is a heading only in a course file, since it may also be a symbol."""
    special = [each for each in statements if not each.is_plain]
    words = [_bare_word(each) for each in special]
    is_course_file = "ASK" in words and _bare_word(statements[0]) == "TELL"
    has_colons = any(each.heading for each in special)
    if not special or not (is_course_file or has_colons or any(map(is_question, special))):
        return statements, []
    # A file of nothing but sequents is a sheet of exercises.
    is_asking = all(map(is_question, statements))
    told: list[Statement] = []
    asked: list[Statement] = []
    for index, each in enumerate(statements):
        word = _bare_word(each).upper() if has_colons else _bare_word(each)
        is_bare = has_colons or (is_course_file and not is_asking and (word == "ASK" or not index))
        heading = each.heading or (word if is_bare and word in ("TELL", "ASK") else "")
        if heading:
            is_asking = heading == "ASK"
        else:
            (asked if is_asking or _is_conclusion(each) else told).append(each)
    return told, asked


def is_question(statement: Statement) -> bool:
    return not statement.is_plain and bool(re.search(rf"{TURNSTILES}|\?-", masked(statement.text)))


def section_ambiguities(told: list[Statement], lines: list[str]) -> Iterator[tuple[Statement, str]]:
    for each in told:
        if each.is_plain and each is not told[-1]:
            continue
        if is_like_heading(word := _bare_word(each)):
            yield (
                each,
                (
                    f"{word} is read as a symbol: write {word.upper()}: for a heading, as in TELL: "
                    f"sentences ASK: queries, or {quote(word)} for the symbol"
                ),
            )
        label, is_last = each.label, each is told[-1] or not each.lines[0].strip()
        if (
            label
            and is_like_query_label(label, is_last)
            and lines[each.line - 1][each.label_column - 1] not in '"“„'
        ):
            text = shorten(each.text.strip())
            meant = (
                "TELL: on a line of its own" if label.upper() == "TELL" else f"∴ {text} to ask it"
            )
            yield (
                each,
                (
                    f"{label}: is read as a label, so {text} is told as a fact: write {meant}, "
                    f"or {quote(label)}: for a label"
                ),
            )


def is_like_heading(word: str) -> bool:
    return word.upper() in ("TELL", "ASK")


def is_like_query_label(label: str, is_last: bool) -> bool:
    return is_like_heading(label) or (
        is_last and re.fullmatch(_LIKE_A_CONCLUSION, label) is not None
    )


def _is_conclusion(statement: Statement) -> bool:
    return not statement.is_plain and bool(
        re.match(rf"[\s$`]*(?:{TURNSTILES}|\?-)", statement.text)
    )


def _bare_word(statement: Statement) -> str:
    return statement.text.strip() if statement.label is None else ""
