"""Numbered lines beside vertical rules, in HTML and LaTeX: the layout of a Fitch diagram."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

RULE = "1.5px solid currentColor"
SERIF = "font-family:'STIX Two Text',Cambria,Georgia,serif;font-size:1.1em;line-height:1.5"
_MARK = "background:rgba(255,70,70,.22)"
_DEEPEST_AT_FULL_STEP = 14
_MOST_MEASURED = 8
_LONGEST_MEASURED = 600  # characters; TeX cannot measure a box of more than 16,383 points

# A row is one box, so a page may break between any two. A rule grows to the height of its box.
_MACROS = r"""\dimen0=0pt \dimen4=0pt
\def\widen#1#2#3{\setbox0\hbox{\kern#2#3}\ifdim\wd0>#1#1=\wd0 \fi}
\def\scope{\vrule\kern\dimen6}
\def\row#1#2#3#4#5#6{\nointerlineskip\hbox{\hbox to2.6em{\hss#1\kern.7em}#2%
\dimen2=\dimen0 \advance\dimen2 by-#3\dimen6 \advance\dimen2 by-#3\dimen8
\vtop{\hsize=\dimen2 \raggedright\hangindent=1em \noindent\vrule height2.4ex width0pt\relax#4%
\vrule depth1.1ex width0pt\par#6}\kern2em
\vtop{\hsize=\dimen4 \raggedright\noindent#5\strut}}\penalty0 }
\def\under#1{\nointerlineskip\hbox{\kern-\dimen6 \setbox0\hbox{#1}%
\ifdim\wd0>\hsize\wd0=\hsize\fi\vrule height.4pt width\dimexpr\wd0+2\dimen6\relax}}
\def\gap#1{\nointerlineskip\hbox{\kern2.6em#1\vrule height4pt width0pt}\nobreak}"""


class Row(NamedTuple):
    """The first three fields are markup."""

    number: str
    sentence: str
    reason: str
    rules: int  # how many vertical rules stand to its left
    opens: bool = False  # its innermost rule starts here
    is_underlined: bool = False
    is_marked: bool = False


def ruled_html(rows: Sequence[Row]) -> str:
    """A grid with inline styles, since a notebook restyles tables and may drop a style sheet."""
    cells = []
    for row in rows:
        mark, top = _MARK if row.is_marked else "", ".4em" if row.opens else "0"
        scopes = [f'<span style="flex:none;width:1em;border-left:{RULE}"></span>'] * row.rules
        line = f"border-left:{RULE};" if row.rules else ""
        line += f"border-bottom:{RULE};" if row.is_underlined else ""
        sentence = (
            f'<span style="{line}margin-top:{top};padding:.1em .6em .1em .5em">'
            f"{row.sentence}</span>"
        )
        beside = f"margin-top:{top};padding:.1em .7em"
        cells += [
            f'<div style="{mark}"><div style="{beside};text-align:right">{row.number}</div></div>'
            f'<div style="display:flex;{mark}">{"".join(scopes[1:])}{sentence}</div>'
            f'<div style="{mark}"><div style="{beside};margin-left:1em">{row.reason}</div></div>'
        ]
    grid = "display:grid;grid-template-columns:auto auto auto;justify-content:start;overflow-x:auto"
    return "\n".join([f'<div style="{grid};{SERIF}">', *cells, "</div>"])


def ruled_latex(rows: Sequence[Row]) -> list[str]:
    """Registers 0 and 4 are the widths of sentences and reasons, 6 and 8 of a step and a rule."""
    deepest = max(row.rules for row in rows)
    step = 0.8 * min(1, _DEEPEST_AT_FULL_STEP / max(deepest, 1))
    lines = [_MACROS, rf"\dimen6={step:.3f}em \dimen8=.4pt"]
    for register, sizes in (
        (0, {(row.rules * (step + 0.05) + 0.5, row.sentence) for row in rows}),
        (4, {(0.5, row.reason) for row in rows}),
    ):
        for margin, markup in sorted(sizes, key=_estimated_width)[-_MOST_MEASURED:]:
            content = markup if len(markup) <= _LONGEST_MEASURED else r"\kern\linewidth"
            lines.append(rf"\widen{{\dimen{register}}}{{{margin:.2f}em}}{{{content}}}")
    lines += [
        r"\ifdim\dimen4>.4\linewidth\dimen4=.4\linewidth\fi",
        r"\dimen2=\dimexpr\linewidth-\dimen4-4.7em\relax\ifdim\dimen0>\dimen2 \dimen0=\dimen2 \fi",
    ]
    for row in rows:
        if row.opens:
            lines.append(r"\gap{" + r"\scope" * (row.rules - 1) + "}")
        measured = row.sentence if len(row.sentence) <= _LONGEST_MEASURED else r"\kern\hsize"
        under = rf"\under{{{measured}}}" if row.is_underlined else ""
        parts = [row.number, r"\scope" * row.rules, str(row.rules), row.sentence, row.reason, under]
        lines.append(r"\row" + "".join(f"{{{part}}}" for part in parts))
    return lines


def _estimated_width(cell: tuple[float, str]) -> tuple[float, str]:
    """In ems, to choose the few cells that TeX measures. If it errs, a wider cell wraps."""
    margin, markup = cell
    visible = re.sub(r"\\(?:mathit|mathrm|texttt|mbox)|[{}$]", "", markup)
    return margin + len(re.sub(r"\\[a-z]+", "xx", visible)) / 2, markup
