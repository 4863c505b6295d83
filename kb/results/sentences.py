"""Wording for the questions about sentences alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cnf.errors import printable
from cnf.rewriting.rewrites import Rewrite
from kb.results.answer import Answer, Equivalence
from kb.results.describe import counterexample_line, model_line

_WIDEST_ALIGNED = 70


def validity_lines(answer: Answer) -> Iterator[str]:
    sides = answer.query.args if isinstance(answer, Equivalence) else ()
    yield f"{answer.verdict}: {sides[0]}  and  {sides[1]}" if sides else str(answer)
    if answer.reason:
        yield f"  {printable(answer.reason)}"
    if (row := answer.counterexample) is not None:
        yield f"  {counterexample_line(row, list(row))}"
        for side in sides:
            yield f"  there {side} is {str(side.evaluate(row)).lower()}"


def validity_json(answer: Answer) -> dict[str, Any]:
    evidence = {"counterexample": answer.counterexample, "reason": answer.reason}
    if isinstance(answer, Equivalence):
        sides = list(map(str, answer.query.args))
        return {"sentences": sides, "equivalent": answer.entailed, **evidence}
    return {"sentence": str(answer.query), "valid": answer.entailed, **evidence}


def satisfiability_lines(model: Mapping[str, bool] | None) -> list[str]:
    return ["unsatisfiable"] if model is None else ["satisfiable", f"  model: {model_line(model)}"]


def rewrite_lines(steps: Sequence[Rewrite]) -> Iterator[str]:
    texts = [str(step.sentence) for step in steps]
    width = max((len(text) for text in texts if len(text) <= _WIDEST_ALIGNED), default=0)
    for number, (text, step) in enumerate(zip(texts, steps, strict=True), 1):
        yield f"{number:>{len(str(len(steps)))}}. {text.ljust(width)}   ({step.law})"
