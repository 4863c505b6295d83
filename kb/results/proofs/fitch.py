"""A Fitch proof as a proof file, JSON, HTML and LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from cnf.sentence import Sentence
from kb.results import html
from kb.results.proofs import typeset
from kb.results.proofs.line import ProofLine
from kb.results.proofs.ruled import Row, ruled_html, ruled_latex
from kb.results.proofs.signs import PRINTED, rule_name, written

_WIDEST_ALIGNED = 72  # a longer line does not push the other lines' rules to the right


def fitch_text(lines: Sequence[ProofLine], numbered: bool = False) -> str:
    """A proof file, with no line end after the last line. Carnap reads it without numbers."""
    digits = max((len(str(line.number)) for line in lines), default=0)
    starts = [
        (f"{line.number}.".ljust(digits + 2) if numbered else "")
        + f"{'    ' * line.depth}{written(line.sentence)}"
        for line in lines
    ]
    width = max((len(start) for start in starts if len(start) <= _WIDEST_ALIGNED), default=0)
    return "\n".join(
        f"{start:<{width}}  :{rule_name(line.rule)} {_cited(line, '-')}".rstrip()
        for start, line in zip(starts, lines, strict=True)
    )


def fitch_json(lines: Sequence[ProofLine]) -> list[dict[str, Any]]:
    return [
        {
            "number": line.number,
            "sentence": str(line.sentence),
            "rule": line.rule,
            "citations": [each if isinstance(each, int) else [*each] for each in line.citations],
            "depth": line.depth,
        }
        for line in lines
    ]


def fitch_html(lines: Sequence[ProofLine], wrong: int | None = None) -> str:
    """`wrong` is the number of a line to mark."""

    def reason(line: ProofLine) -> str:
        cited = _cited(line, "\N{EN DASH}")
        mark = " <b>✗</b>" if line.number == wrong else ""
        return html.text(f"{rule_name(line.rule, PRINTED)} {cited}".rstrip()) + mark

    return ruled_html(_rows(lines, lambda each: html.text(written(each, PRINTED)), reason, wrong))


def fitch_latex(lines: Sequence[ProofLine]) -> str:
    """A part of a document."""
    rows = _rows(
        lines, typeset.math, lambda line: f"{typeset.rule(line.rule)} {_cited(line, '--')}"
    )
    return typeset.block(ruled_latex(rows) if rows else [])


def _rows(
    lines: Sequence[ProofLine],
    sentence: Callable[[Sentence], str],
    reason: Callable[[ProofLine], str],
    wrong: int | None = None,
) -> list[Row]:
    last_premise = max((line.number for line in lines if line.rule == "PR"), default=None)
    return [
        Row(
            str(line.number),
            sentence(line.sentence),
            reason(line),
            rules=line.depth + 1,
            opens=line.rule == "AS" and line.depth > 0,
            is_underlined=line.rule == "AS" or line.number == last_premise,
            is_marked=line.number == wrong,
        )
        for line in lines
    ]


def _cited(line: ProofLine, dash: str) -> str:
    return ", ".join(
        str(each) if isinstance(each, int) else f"{each[0]}{dash}{each[1]}"
        for each in line.citations
    )
