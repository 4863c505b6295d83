"""The job of `ask_many`. Most queries travel as integers, and come back as a row of bits."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from cnf.sentence import Sentence
from kb.answer import Answer, NamedModel
from kb.batch.replica import Replica
from kb.batch.running import USERS_DEPTH, Job
from kb.denials import Denials, denials_of
from kb.session import Session
from kb.shortcut import plain_answer
from solvers.cdcl.solver import Model
from solvers.incremental import DEFAULT_METHOD


class _FullReply(NamedTuple):
    """An answer without its query and the symbols' names, which the caller has."""

    entailed: bool | None
    model: tuple[Model, Mapping[str, int]] | None  # with the symbols that only the query has
    inconsistent: bool | None
    reason: str | None


_Served = _FullReply | Model | None


class Asking(Job[Sentence, Answer]):
    def answer(self, session: Session, query: Sentence) -> Answer:
        return session.ask(query, self.method, self.timeout, USERS_DEPTH)

    def sentence_of(self, query: Sentence) -> Sentence:
        return query

    def pack(self, variables: Mapping[str, int], query: Sentence) -> Denials | Sentence:
        if self.timeout is not None or self.method is not DEFAULT_METHOD:
            return query
        denials = denials_of(query, variables)
        return query if denials is None else denials

    def serve(self, replica: Replica, packed: Denials | Sentence) -> _Served:
        if isinstance(packed, list):
            shortcut = replica.shortcut()
            return shortcut.falsify(packed) if shortcut else _FullReply(True, None, True, None)
        answer = self.answer(replica, packed)
        named = answer.counterexample
        model = (named._model, named._extra) if isinstance(named, NamedModel) else None
        return _FullReply(answer.entailed, model, answer.inconsistent, answer.reason)

    def unpack(self, variables: Mapping[str, int], query: Sentence, served: _Served) -> Answer:
        if not isinstance(served, _FullReply):
            return plain_answer(query, served, variables)
        entailed, model, inconsistent, reason = served
        named = NamedModel(model[0], variables, model[1]) if model else None
        return Answer(query, entailed, named, inconsistent, reason)
