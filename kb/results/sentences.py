"""Wording for the questions about sentences alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from cnf.rewriting.rewrites import Rewrite
from cnf.text.printing_style import current_notation
from kb.results import html
from kb.results.describe import model_line

_WIDEST_ALIGNED = 70
_TEXTBOOK_ARROWS = str.maketrans("⇒⇔", "→↔")


class RewriteList(list[Rewrite]):
    """The steps to a normal form: a list that a notebook shows as a table."""

    def _repr_html_(self) -> str:
        rows = (
            html.row([f"{number}.", html.code(str(step.sentence)), html.text(_law(step))])
            for number, step in enumerate(self, 1)
        )
        return html.block(html.table(rows, ["", "sentence", "law"]))


def satisfiability_lines(model: Mapping[str, bool] | None) -> list[str]:
    return ["unsatisfiable"] if model is None else ["satisfiable", f"  model: {model_line(model)}"]


def rewrite_lines(steps: Sequence[Rewrite]) -> Iterator[str]:
    texts = [str(step.sentence) for step in steps]
    width = max((len(text) for text in texts if len(text) <= _WIDEST_ALIGNED), default=0)
    for number, (text, step) in enumerate(zip(texts, steps, strict=True), 1):
        yield f"{number:>{len(str(len(steps)))}}. {text.ljust(width)}   ({_law(step)})"


def _law(step: Rewrite) -> str:
    return step.law.translate(_TEXTBOOK_ARROWS) if current_notation() == "textbook" else step.law
