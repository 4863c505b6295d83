"""Answers as lines of text and as JSON, and the job that words a batch of them.

Wording an answer costs more than finding it, so workers do both.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cnf.coercion.convert import as_sentence
from cnf.entry import Entry
from cnf.errors import printable
from cnf.formats.kb_format.reader import LabelledQuery
from cnf.sentence import Sentence
from kb.batch.running import Job
from kb.engine.fast_path import ask_by
from kb.engine.session import Session
from kb.questions.relevance import SYMBOLS_SHOWN, relevant_symbols
from kb.results.answer import VERDICTS, Answer
from kb.results.describe import INCONSISTENT, counterexample_line
from solvers.budget import Budget, OutOfBudgetError
from solvers.method import choose_method

Report = tuple[bool | None, str]  # whether it is entailed, and the text to print, without colour

_OPPOSITE = {
    True: "the opposite follows: the query is false in every model",
    False: "the opposite does not follow either: the knowledge base leaves it open",
    None: "whether the opposite follows is unknown",
}


@dataclass(frozen=True)
class Reporting(Job[LabelledQuery, Report]):
    as_json: bool
    needs_relevance = True

    @classmethod
    def with_settings(cls, settings: Mapping[str, Any], as_json: bool = False) -> Reporting:
        options = dict(settings)
        timeout = options.pop("timeout", None)
        method = choose_method(options.pop("solver", "cdcl"), options.pop("seed", 0), options)
        return cls(method, timeout, as_json)

    def answer(self, session: Session, query: LabelledQuery) -> Report:
        entry = Entry(self.sentence_of(query), query[1])
        answer = ask_by(session, entry.sentence, self.method, self.timeout)
        if self.as_json:
            return answer.entailed, json.dumps(answer_json(entry, answer))
        return answer.entailed, "\n".join(self._lines(session, entry, answer))

    def sentence_of(self, query: LabelledQuery) -> Sentence:
        return as_sentence(query[0])

    def _lines(self, session: Session, query: Entry, answer: Answer) -> Iterator[str]:
        yield f"{VERDICTS[answer.entailed]}: {query}"
        if answer.entailed is None:
            yield f"  {printable(str(answer.reason))}"
        elif answer.inconsistent:
            yield f"  {INCONSISTENT}"
        elif answer.inconsistent is None:
            yield f"  the knowledge base may have no model at all: {printable(str(answer.reason))}"
        if answer.counterexample is not None:
            try:
                names = session.consult(relevant_symbols, Budget(self.timeout), answer.query)
            except OutOfBudgetError:
                names = list(islice(answer.counterexample, SYMBOLS_SHOWN))
            yield f"  {counterexample_line(answer.counterexample, names)}"
            opposite = ask_by(session, ~answer.query, self.method, self.timeout)
            yield f"  {_OPPOSITE[opposite.entailed]}"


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
