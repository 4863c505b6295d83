"""The job of `entail ask`. Wording an answer costs more than finding it, so workers do both."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cnf.entry import Entry
from cnf.sentence import Sentence
from kb.batch.running import Job
from kb.cli import render
from kb.entailment import choose_method
from kb.session import Session

Report = tuple[bool | None, str]  # whether it is entailed, and the text to print, without colour


@dataclass(frozen=True)
class Reporting(Job[Entry, Report]):
    as_json: bool
    needs_relevance = True

    @classmethod
    def with_settings(cls, settings: Mapping[str, Any], as_json: bool = False) -> Reporting:
        options = dict(settings)
        timeout = options.pop("timeout", None)
        method = choose_method(options.pop("solver", "cdcl"), options.pop("seed", 0), options)
        return cls(method, timeout, as_json)

    def answer(self, session: Session, query: Entry) -> Report:
        answer = session.ask(query.sentence, self.method, self.timeout, 0)
        if self.as_json:
            return answer.entailed, json.dumps(render.answer_json(query, answer))
        lines = render.answer_lines(session, query, answer, self.method, self.timeout)
        return answer.entailed, "\n".join(lines)

    def sentence_of(self, query: Entry) -> Sentence:
        return query.sentence

    def pack(self, variables: Mapping[str, int], query: Entry) -> tuple[Sentence, str | None]:
        return query.sentence, query.label

    def serve(self, replica: Session, packed: tuple[Sentence, str | None]) -> Report:
        return self.answer(replica, Entry(*packed))
