"""The job of `entail ask`. Wording an answer costs more than finding it, so workers do both."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cnf.convert import as_sentence
from cnf.entry import Entry
from cnf.kb_format import LabelledQuery
from cnf.sentence import Sentence
from kb.batch.running import Job
from kb.cli import render
from kb.entailment import choose_method
from kb.session import Session

Report = tuple[bool | None, str]  # whether it is entailed, and the text to print, without colour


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
        answer = session.ask(entry.sentence, self.method, self.timeout, 0)
        if self.as_json:
            return answer.entailed, json.dumps(render.answer_json(entry, answer))
        lines = render.answer_lines(session, entry, answer, self.method, self.timeout)
        return answer.entailed, "\n".join(lines)

    def sentence_of(self, query: LabelledQuery) -> Sentence:
        return as_sentence(query[0])
