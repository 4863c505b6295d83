"""Answers as lines of text and as JSON. The commands and the REPL share these."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cnf.entry import Entry
from cnf.errors import printable
from kb.answer import Answer
from kb.cli.terminal import paint
from kb.describe import INCONSISTENT, counterexample_line
from kb.relevance import SYMBOLS_SHOWN, relevant_symbols
from kb.session import Session
from solvers.incremental import Method

_COLOURS = {True: "green", False: "red", None: "yellow"}
_OPPOSITE = {
    True: "the opposite follows: the query is false in every model",
    False: "the opposite does not follow either: the knowledge base leaves it open",
    None: "whether the opposite follows is unknown",
}


def coloured(entailed: bool | None, text: str) -> str:
    """Paints the verdict that `text` starts with."""
    verdict, colon, rest = text.partition(":")
    return paint(verdict, _COLOURS[entailed]) + colon + rest


def answer_lines(
    session: Session, query: Entry, answer: Answer, method: Method, timeout: float | None
) -> Iterator[str]:
    yield f"{answer._verdict}: {query}"
    if answer.entailed is None:
        yield f"  {printable(str(answer.reason))}"
    elif answer.inconsistent:
        yield f"  {INCONSISTENT}"
    elif answer.inconsistent is None:
        yield f"  the knowledge base may have no model at all: {printable(str(answer.reason))}"
    if answer.counterexample is not None:
        with session.lock:
            names = relevant_symbols(session.engine(), answer.query, SYMBOLS_SHOWN)
        yield f"  {counterexample_line(answer.counterexample, names)}"
        yield f"  {_OPPOSITE[session.ask(~answer.query, method, timeout, 0).entailed]}"


def answer_json(query: Entry, answer: Answer) -> dict[str, Any]:
    model = answer.counterexample
    return {
        "query": str(query.sentence),
        "label": query.label,
        "entailed": answer.entailed,
        "counterexample": None if model is None else dict(model.items()),
        "inconsistent": answer.inconsistent,
        "reason": answer.reason,
    }
