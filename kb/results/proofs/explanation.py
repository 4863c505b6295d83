"""An explanation of `why` as LaTeX."""

from __future__ import annotations

import sys

from kb.results.explanation.chaining import trace_lines
from kb.results.explanation.data import ExplanationData
from kb.results.explanation.dpll import run_lines
from kb.results.explanation.outline import Outline
from kb.results.explanation.rendering import proof_in, remarks
from kb.results.proofs import typeset
from kb.results.proofs.ruled import Row, ruled_latex


def explanation_latex(explanation: ExplanationData) -> str:
    """A part of a document. A trace is aligned by spaces, so it is set in a typewriter font."""
    lines = [typeset.paragraph(typeset.prose(each)) for each in remarks(explanation)]
    run, query = explanation.dpll, explanation.answer.query
    for line in trace_lines(explanation) if run is None else run_lines(run, query):
        spaced = typeset.text(line).replace(" ", r"\ ")
        lines.append(rf"{{\small\ttfamily\frenchspacing\hangindent=4em \mbox{{}}{spaced}\par}}")
    rows = _rows(Outline(proof_in(explanation))) if run is None else []
    return typeset.block([*lines, r"\nobreak\smallskip", *(ruled_latex(rows) if rows else [])])


def _rows(outline: Outline) -> list[Row]:
    rows = [
        Row(typeset.text(name), typeset.prose(premise), "premise", 0)
        for _, premises in outline.premise_groups(most=sys.maxsize)
        for name, premise in premises
    ]
    for line in outline.lines(most=None):
        rows.append(
            Row(line.number, typeset.prose(line.text), typeset.prose(line.reason), line.depth)
        )
        rows += [Row("", typeset.prose(each), "", line.depth) for each in line.details]
    return rows
