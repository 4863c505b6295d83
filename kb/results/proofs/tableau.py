"""A truth tree as text, JSON, HTML and LaTeX.

A small tree is drawn with its branches side by side. A larger one is an outline, in which each
branch is indented under the lines that it continues.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from cnf.sentence import Sentence
from kb.results import html
from kb.results.proofs import typeset
from kb.results.proofs.ruled import RULE, SERIF, Row, ruled_html, ruled_latex
from kb.results.proofs.signs import PRINTED, rule_name, written

Drawing = TypeVar("Drawing")
Cells = tuple[str, str, str]  # a line's number, sentence and reason

_GAP = 3
# The most columns and rows, in characters, of a tree that is drawn side by side.
_TERMINAL, _SCREEN, _PAGE = (100, 200), (3000, 400), (135, 42)
_WIDEST_AT_FULL_SIZE = 100
_DEEPEST_OUTLINE = 30
_LEGEND = "A truth tree as an outline: each branch is indented under the lines that it continues."


class TableauLine(NamedTuple):
    """One line of a truth tree.

    Attributes:
        number: Its number. No other line of the tree has it.
        sentence: What is true on the branch.
        rule: "premise", "negated conclusion", or the form of the source: `~~`, or one of
            `& v -> <-> xor count` with or without `~` before it.
        source: The number of the line that it comes from, or None.
    """

    number: int
    sentence: Sentence
    rule: str
    source: int | None = None


@dataclass(frozen=True, slots=True)
class Branch:
    """The lines of a truth tree from one fork to the next, or to the end of a branch.

    A tree is a sequence of these, depth first and from left to right.

    Attributes:
        depth: The number of forks above it.
        lines: Its lines.
        end: "fork", "closed", "open", or "unfinished" if an open branch was found before its turn.
        closed_by: The numbers of a sentence and its negation, or of one that is false by itself.
    """

    depth: int
    lines: tuple[TableauLine, ...]
    end: str
    closed_by: tuple[int, ...] = ()


def tableau_json(tree: Sequence[Branch]) -> list[dict[str, Any]]:
    return [
        {
            "depth": branch.depth,
            "lines": [{**line._asdict(), "sentence": str(line.sentence)} for line in branch.lines],
            "end": branch.end,
            "closed_by": list(branch.closed_by),
        }
        for branch in tree
    ]


def _fold(tree: Sequence[Branch], draw: Callable[[Branch, list[Drawing]], Drawing]) -> Drawing:
    """Draws each branch from the drawings of those that continue it."""
    drawn: list[tuple[int, Drawing]] = []
    for branch in reversed(tree):
        children = []
        while drawn and drawn[-1][0] > branch.depth:
            children.append(drawn.pop()[1])
        drawn.append((branch.depth, draw(branch, children)))
    return drawn[0][1]


def _cells(
    branch: Branch, sentence: Callable[[Sentence], str], rule: Callable[[str], str]
) -> list[Cells]:
    return [
        (
            f"{line.number}.",
            sentence(line.sentence),
            line.rule if line.source is None else f"{line.source} {rule(line.rule)}",
        )
        for line in branch.lines
    ]


def _ending(branch: Branch, cross: str, circle: str) -> str:
    if branch.end == "closed":
        return f"{cross} {', '.join(map(str, branch.closed_by))}"
    return f"{circle} open" if branch.end == "open" else "(not continued)"


def _text_rows(branch: Branch) -> list[str]:
    cells = _cells(branch, written, rule_name)
    digits, width = (max(len(each[column]) for each in cells) for column in (0, 1))
    width = min(width, _TERMINAL[0])
    return [f"{number:<{digits}} {text:<{width}}  ({reason})" for number, text, reason in cells]


def _text_ending(branch: Branch) -> list[str]:
    return [] if branch.end == "fork" else [_ending(branch, "\N{MULTIPLICATION SIGN}", "○")]


def _size(tree: Sequence[Branch]) -> tuple[int, int]:
    def measure(branch: Branch, children: list[tuple[int, int]]) -> tuple[int, int]:
        own = max(map(len, _text_rows(branch) + _text_ending(branch)))
        below = sum(width + _GAP for width, _ in children) - _GAP
        return max(own, below), len(branch.lines) + 1 + max((h for _, h in children), default=0)

    return _fold(tree, measure)


def _fits(tree: Sequence[Branch], room: tuple[int, int]) -> bool:
    width, height = _size(tree)
    return width <= room[0] and height <= room[1]


def tableau_text(tree: Sequence[Branch]) -> str:
    rows = _fold(tree, _draw_text) if _fits(tree, _TERMINAL) else _outline_text(tree)
    return "\n".join(row.rstrip() for row in rows)


def _draw_text(branch: Branch, children: list[list[str]]) -> list[str]:
    """All rows of a drawing have one length, and it hangs from its middle column."""
    own = _text_rows(branch)
    own = [row.ljust(max(map(len, own))) for row in own] + _text_ending(branch)
    below = [
        (" " * _GAP).join(each[row] if row < len(each) else " " * len(each[0]) for each in children)
        for row in range(max(map(len, children), default=0))
    ]
    width = max(map(len, own + below))
    if children:
        middles, start = [], width // 2 - len(below[0]) // 2
        for child in children:
            middles.append(start + len(child[0]) // 2)
            start += len(child[0]) + _GAP
        fork = dict.fromkeys(range(middles[0], middles[-1]), "─") | dict.fromkeys(middles, "┬")
        fork |= {middles[0]: "┌", middles[-1]: "┐"}
        fork[width // 2] = {"─": "┴", "┬": "┼", "┌": "├", "┐": "┤"}[fork[width // 2]]
        own.append("".join(fork.get(column, " ") for column in range(width)))
    return [(" " * (width // 2 - len(row) // 2) + row).ljust(width) for row in own + below]


def _outline_text(tree: Sequence[Branch]) -> list[str]:
    has_sibling, depths = [], set[int]()
    for branch in reversed(tree):
        has_sibling.append(branch.depth in depths)
        depths = {depth for depth in depths if depth < branch.depth} | {branch.depth}
    rows, margins = [], list[str]()
    for branch, is_followed in zip(tree, reversed(has_sibling), strict=True):
        margins[branch.depth :] = ["│  " if is_followed else "   "]
        margin = "".join(margins[1:])
        first = margin and margin[:-3] + ("├─ " if is_followed else "└─ ")
        for index, row in enumerate(_text_rows(branch) + _text_ending(branch)):
            rows.append((margin if index else first) + row)
    return rows


def _outline(
    tree: Sequence[Branch], cells: Callable[[Branch], list[Cells]], ending: Callable[[Branch], str]
) -> list[Row]:
    rows = []
    for branch in tree:
        rules = min(branch.depth, _DEEPEST_OUTLINE)
        depth = f"[{branch.depth}] " if branch.depth > rules else ""
        for index, (number, sentence, reason) in enumerate(cells(branch)):
            rows.append(Row(number, depth + sentence, reason, rules, rules > 0 and not index))
        if branch.end != "fork":
            rows.append(Row("", ending(branch), "", rules))
    return rows


def _html_cells(branch: Branch) -> list[Cells]:
    return _cells(
        branch,
        lambda each: html.text(written(each, PRINTED)),
        lambda each: rule_name(each, PRINTED),
    )


def _html_ending(branch: Branch) -> str:
    return _ending(
        branch, '<b style="color:#e5484d">✕</b>', '<b style="color:#2a9d58">\N{LARGE CIRCLE}</b>'
    )


def tableau_html(tree: Sequence[Branch]) -> str:
    if not _fits(tree, _SCREEN):
        return f"<p>{_LEGEND}</p>{ruled_html(_outline(tree, _html_cells, _html_ending))}"
    drawing = f'<div style="width:max-content;white-space:nowrap">{_fold(tree, _draw_html)}</div>'
    return f'<div style="overflow-x:auto;margin-top:1em;{SERIF}">{drawing}</div>'


def _draw_html(branch: Branch, children: list[str]) -> str:
    faint = "opacity:.7;font-size:.85em"
    cells = "".join(
        f'<span style="{faint};text-align:right">{number}</span><span>{sentence}</span>'
        f'<span style="{faint};margin-left:.4em">{reason}</span>'
        for number, sentence, reason in _html_cells(branch)
    )
    grid = "display:grid;grid-template-columns:auto auto auto;justify-content:center"
    own = f'<div style="{grid};align-items:baseline;gap:0 .4em;padding:0 .7em">{cells}</div>\n'
    if not children:
        return f'{own}<div style="text-align:center">{_html_ending(branch)}</div>'
    columns = []
    for index, child in enumerate(children):
        left = f"border-top:{RULE}" if index else ""
        right = f"border-top:{RULE}" if index < len(children) - 1 else ""
        columns.append(
            f'<div><div style="display:flex;height:.7em"><span style="flex:1;{left}"></span>'
            f'<span style="flex:1;border-left:{RULE};{right}"></span></div>{child}</div>'
        )
    stem = f'<div style="height:.6em;margin-left:50%;border-left:{RULE}"></div>'
    return f'{own}{stem}<div style="display:flex;justify-content:center">{"".join(columns)}</div>'


def _latex_cells(branch: Branch) -> list[Cells]:
    return _cells(branch, typeset.math, typeset.rule)


def _latex_ending(branch: Branch) -> str:
    return _ending(branch, r"$\times$", r"$\bigcirc$")


def tableau_latex(tree: Sequence[Branch]) -> str:
    """A part of a document. Only TeX knows how wide the drawing is, so it makes the last choice."""
    outline = [
        typeset.paragraph(_LEGEND),
        *ruled_latex(_outline(tree, _latex_cells, _latex_ending)),
    ]
    if not _fits(tree, _PAGE):
        return typeset.block(outline)
    size = r"\footnotesize" if _size(tree)[0] > _WIDEST_AT_FULL_SIZE else ""
    return typeset.block(
        [
            r"\def\stack#1{\vtop{\offinterlineskip\halign{\hfil##\hfil\cr#1}}}",
            r"\def\lines#1{\vtop{\kern2pt\halign{\strut\kern.7em\hfil{\scriptsize##}\kern.4em&##\hfil"
            r"&\kern.7em{\scriptsize##}\hfil\kern.7em\cr#1}\kern2pt}}",
            r"\def\arm{\leaders\hrule height5pt depth-4.6pt\hfill}\def\stem{\vrule height5pt}",
            rf"\setbox2\hbox{{{size}{_fold(tree, _draw_latex)}}}",
            r"\ifdim\wd2>\linewidth",
            *outline,
            r"\else\hbox to\linewidth{\hss\box2\hss}\fi",
        ]
    )


def _draw_latex(branch: Branch, children: list[str]) -> str:
    own = "".join("&".join(cells) + "\\cr\n" for cells in _latex_cells(branch))
    if not children:
        return rf"\stack{{\lines{{{own}}}\cr\strut {_latex_ending(branch)}\cr}}"
    columns = ""
    for index, child in enumerate(children):
        left = r"\arm" if index else r"\hfill"
        right = r"\arm" if index < len(children) - 1 else r"\hfill"
        columns += rf"\stack{{{left}\stem{right}\cr{child}\cr}}"
    return rf"\stack{{\lines{{{own}}}\cr\stem\cr{columns}\cr}}"
