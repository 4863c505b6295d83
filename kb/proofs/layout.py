"""The margin of a proof file: line numbers, bars and indentation.

Blank lines, comments and drawn rules such as `|---` are not counted as lines. `--` is.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cnf.parsing.signs import masked
from kb.proofs.justifications import read_justification

_BARS = "|│┃║¦∣├┌└┣┏┗╭╰"
_EDGE = rf"(?:\s|[{_BARS}](?:[_─━]+(?=\s)|[─━]+)?)*"
_NUMBER = r"\([0-9]{1,9}\)\.?|\[[0-9]{1,9}\]|[0-9]{1,9}(?:[.):]|(?![\w.]))"
_MARGIN = re.compile(rf"(?P<before>{_EDGE})(?P<number>{_NUMBER})?(?P<after>{_EDGE})")
_DRAWN = re.compile(rf"[\s{_BARS}_=+─━═‾–—-]*|\s*```\w*\s*")
_REMARK = re.compile(r"%.*|Q\.?E\.?D\.?|[∎□■]")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))


class Row(NamedTuple):
    """A line of the file that has a sentence."""

    position: int  # in the file, from 1
    text: str
    number: int
    before: str  # the margin before the number
    label: str  # the number as typed, if it was
    after: str
    body: str  # without margin and comment
    is_parted: bool  # whether `--` stands before it, less indented than it
    dashes: tuple[int, ...]  # the numbers of the `--` lines since the row before


def rows_of(text: str) -> Iterator[Row]:
    number, bars, parting = 0, 0, None
    dashes: list[int] = []
    for index, line in enumerate(text.translate(_INVISIBLE).split("\n"), 1):
        typed, line = line, _hash_as_falsum(line)
        bare = masked(line).rstrip()
        margin = _MARGIN.match(bare)
        assert margin
        before, after = (re.sub("[_─━]", "", margin[part]) for part in ("before", "after"))
        label = margin["number"] or ""
        body = line[margin.end() : len(bare)]
        # `|--` is a drawn rule, unless it ends a subproof.
        is_attached = margin[0].endswith(tuple(_BARS)) and _bars(margin[0]) >= bars
        is_separator = body in ("--", "–", "—") and not is_attached
        is_drawn = _DRAWN.fullmatch(body) and "_|_" not in body
        if _REMARK.fullmatch(body) or (is_drawn and not is_separator and not label):
            continue
        number = int(label.strip("()[].:")) if label else number + 1
        if is_drawn:
            parting = margin.end() if is_separator and not label else None
            dashes += [number] if is_separator else []
            continue
        is_parted = parting is not None and parting < margin.end() and not margin[0].strip()
        yield Row(
            index, typed.rstrip(), number, before, label, after, body, is_parted, tuple(dashes)
        )
        bars, parting, dashes = _bars(margin[0]), None, []


def _hash_as_falsum(line: str) -> str:
    """Some checkers write # for ⊥. It is that where only a justification follows it."""
    margin = _MARGIN.match(line)
    assert margin
    if not line.startswith("#", margin.end()):
        return line
    rest = line[margin.end() + 1 :]
    text = masked(rest).strip()
    rule, citations, is_known = read_justification(text.removeprefix(":"))
    is_step = text.startswith(":") or (citations and (margin["number"] or rule == "~E"))
    return f"{margin[0]}⊥{rest}" if is_known and is_step else line


def _bars(margin: str) -> int:
    return sum(map(margin.count, _BARS))


def depths(rows: Sequence[Row], opens: Sequence[bool]) -> list[int | None]:
    """The depth of each row, or None where its indentation matches no open subproof.

    Numbers may or may not be padded to one width, and tabs have no fixed width. So indentation is
    measured in each way, and the measure that fits the most rows with the fewest levels is taken.
    """
    bars = [_bars(row.before + row.after) for row in rows]
    measures = [[measure(row, tab) for row in rows] for measure in _MEASURES for tab in (4, 8)]

    def badness(indents: list[int]) -> tuple[int, int]:
        pairs = zip(_nested(indents, opens), opens, strict=True)
        misfits = sum(depth is None or (is_opening and not depth) for depth, is_opening in pairs)
        return misfits, len(set(indents))

    if len(set(bars)) > 1:
        return _nested(bars, opens)
    return _nested(_without_stray_spaces(min(measures, key=badness), opens), opens)


def _without_stray_spaces(indents: Sequence[int], opens: Sequence[bool]) -> list[int]:
    """A row one space past a level is at that level, if no other level is as near."""
    levels = {
        min(indents),
        *(at for at, is_opening in zip(indents, opens, strict=True) if is_opening),
    }
    return [at - (levels & {at - 2, at - 1, at, at + 1} == {at - 1}) for at in indents]


_MEASURES: tuple[Callable[[Row, int], int], ...] = (
    lambda row, tab: len((row.before + row.label + row.after).replace("\t", " " * tab)),
    lambda row, tab: len(row.before.expandtabs(tab)) + len(row.after.expandtabs(tab)),
)


def _nested(indents: Sequence[int], opens: Sequence[bool]) -> list[int | None]:
    levels, found = [min(indents)], list[int | None]()
    for indent, is_assumption in zip(indents, opens, strict=True):
        while indent < levels[-1]:
            levels.pop()
        if indent > levels[-1] and is_assumption:
            levels.append(indent)
        found.append(len(levels) - 1 if indent == levels[-1] else None)
    return found
