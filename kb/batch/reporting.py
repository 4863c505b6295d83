"""The job of `reports`.

Rendering an answer costs more than finding it, so workers do both.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from cnf.coercion.convert import as_sentence
from cnf.entry import Entry
from cnf.errors import ArgumentTypeError
from cnf.formats.kb_format.reader import LabelledQuery
from cnf.sentence import Sentence
from cnf.text.printing_style import current_notation, notation
from kb.batch.running import Job
from kb.engine.fast_path import ask_by
from kb.engine.session import Session
from kb.questions.relevance import SYMBOLS_SHOWN, relevant_symbols
from kb.results.answer_report import AnswerReport, json_report, text_report
from solvers.budget import Budget, OutOfBudgetError


@dataclass(frozen=True, eq=False, repr=False)
class Reporting(Job[LabelledQuery, AnswerReport]):
    """Answers a query as `entail ask` prints it."""

    as_json: bool
    notation: str = field(default_factory=current_notation)  # the caller's, which a worker lacks
    needs_relevance = True

    def answer(self, session: Session, query: LabelledQuery) -> AnswerReport:
        if self.notation == current_notation():
            return self._report(session, query)
        with notation(self.notation):
            return self._report(session, query)

    def _report(self, session: Session, query: LabelledQuery) -> AnswerReport:
        entry = Entry(self.sentence_of(query), query[1])
        answer = ask_by(session, entry.sentence, self.method, self.timeout)
        if self.as_json:
            return json_report(entry, answer)
        if answer.counterexample is None:
            return text_report(entry, answer)
        try:
            shown = session.consult(relevant_symbols, Budget(self.timeout), answer.query)
        except OutOfBudgetError:
            shown = list(islice(answer.counterexample, SYMBOLS_SHOWN))
        opposite = ask_by(session, ~answer.query, self.method, self.timeout)
        return text_report(entry, answer, shown, opposite.entailed)

    def sentence_of(self, query: LabelledQuery) -> Sentence:
        return as_sentence(query[0])


def read_labelled(read: Callable[[Any], Sentence | str], given: Any) -> LabelledQuery:
    """A query, or a pair of a query and its label. Text is left for the worker to parse."""
    query, label = given if isinstance(given, tuple) and len(given) == 2 else (given, None)
    if label is not None and not isinstance(label, str):
        raise ArgumentTypeError(f"a label is text, not {type(label).__name__}")
    return query if isinstance(query, Sentence) else read(query), label
