"""Wording for the questions about sentences alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from cnf.rewriting.rewrites import Rewrite
from kb.results.describe import model_line

_WIDEST_ALIGNED = 70


def satisfiability_lines(model: Mapping[str, bool] | None) -> list[str]:
    return ["unsatisfiable"] if model is None else ["satisfiable", f"  model: {model_line(model)}"]


def rewrite_lines(steps: Sequence[Rewrite]) -> Iterator[str]:
    texts = [str(step.sentence) for step in steps]
    width = max((len(text) for text in texts if len(text) <= _WIDEST_ALIGNED), default=0)
    for number, (text, step) in enumerate(zip(texts, steps, strict=True), 1):
        yield f"{number:>{len(str(len(steps)))}}. {text.ljust(width)}   ({step.law})"
