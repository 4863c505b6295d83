"""The job of `ask_many`. Text travels as it is, and most parsed queries as integers. Most answers
come back as a row of bits. The less the caller's process does, the more workers it can feed."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from cnf.encoding.denials import Denials, denials_of
from cnf.errors import ParseError
from cnf.parsing.parser import parse
from cnf.sentence import Sentence
from kb.answer import NO_SYMBOLS, Answer, NamedModel
from kb.batch.replica import Replica
from kb.batch.running import Job
from kb.engine.engine import Engine
from kb.engine.session import Session
from kb.questions.entailment import ask, is_consistent
from solvers.budget import UNLIMITED, Budget
from solvers.cdcl.reuse.model import Model
from solvers.method import DEFAULT_METHOD

Query = Sentence | str


class _AnswerToText(Answer):
    """A worker has parsed the query. This process does so only if somebody looks at it.

    Users' pickles name this class.
    """

    __slots__ = ("_text",)
    _text: str

    def __getattr__(self, name: str) -> Any:
        if name != "query":
            raise AttributeError(f"an Answer has no attribute {name!r}")
        self.query = parse(self._text)
        return self.query


class _FullReply(NamedTuple):
    """An answer without its query and the symbols' names, which the caller has."""

    entailed: bool | None
    model: tuple[Model, Mapping[str, int]] | None  # with the symbols that only the query has
    inconsistent: bool | None
    reason: str | None


# The last two are for a query of known symbols, put to a consistent knowledge base.
_Served = _FullReply | Model | None


def _falsify(engine: Engine, budget: Budget, denials: Denials) -> _Served:
    if engine.is_consistent or is_consistent(engine, budget, DEFAULT_METHOD):
        return engine.find_model(denials, budget, DEFAULT_METHOD)
    return _FullReply(True, None, True, None)


class Asking(Job[Query, Answer]):
    def answer(self, session: Session, query: Query) -> Answer:
        return ask(session, self.sentence_of(query), self.method, self.timeout)

    def sentence_of(self, query: Query) -> Sentence:
        return parse(query) if isinstance(query, str) else query

    def pack(self, variables: Mapping[str, int], query: Query) -> Denials | Query:
        if isinstance(query, str) and ("#" in query or "//" in query or "|-" in query):
            with suppress(ParseError):
                parse(query)  # for its warnings, which a worker would keep to itself
        if isinstance(query, str) or self.timeout is not None or self.method is not DEFAULT_METHOD:
            return query
        denials = denials_of(query, variables)
        return query if denials is None else denials

    def serve(self, replica: Replica, packed: Denials | Query) -> _Served:
        if isinstance(packed, str):
            packed = self.pack(replica.variables, parse(packed))
        if isinstance(packed, list):
            return replica.consult(_falsify, UNLIMITED, packed)
        answer = self.answer(replica, packed)
        named = answer.counterexample
        model = (named._model, named._extra) if isinstance(named, NamedModel) else None
        return _FullReply(answer.entailed, model, answer.inconsistent, answer.reason)

    def unpack(self, variables: Mapping[str, int], query: Any, served: _Served) -> Answer:
        kind = _AnswerToText if isinstance(query, str) else Answer
        if served is None:
            answer = kind(query, True)
        elif isinstance(served, Model):
            answer = kind(query, False, NamedModel(served, variables, NO_SYMBOLS))
        else:
            entailed, model, inconsistent, reason = served
            named = NamedModel(model[0], variables, model[1]) if model else None
            answer = kind(query, entailed, named, inconsistent, reason)
        if isinstance(answer, _AnswerToText):
            answer._text = query
            del answer.query
        return answer
