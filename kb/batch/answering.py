"""The job of `ask_many`. Text travels as it is, and most parsed queries as integers. Most answers
come back as a row of bits. The less the caller's process does, the more workers it can feed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from cnf.encoding.flat import AssumptionSets
from cnf.encoding.kernel import negation_assumptions
from cnf.parsing.fast_parser import ClauseOutline
from cnf.parsing.parser import Unparsed, built, parse, read_query
from cnf.sentence import Sentence
from kb.batch.replica import Replica
from kb.batch.running import Job
from kb.engine.engine import Engine
from kb.engine.fast_path import ask_by, find_model, is_consistent
from kb.engine.session import Session
from kb.results.answer import NO_SYMBOLS, Answer, NamedModel
from solvers.budget import UNLIMITED, Budget
from solvers.cdcl.reuse.model import Model
from solvers.method import DEFAULT_METHOD

Query = Sentence | str


class _FullReply(NamedTuple):
    """An answer without its query and the symbols' names, which the caller has."""

    entailed: bool | None
    model: tuple[Model, Mapping[str, int]] | None  # with the symbols that only the query has
    inconsistent: bool | None
    reason: str | None


# The last two are for a query of known symbols, put to a consistent knowledge base.
_Served = _FullReply | Model | None


def _falsify(engine: Engine, budget: Budget, assumptions: AssumptionSets) -> _Served:
    if engine.is_consistent or is_consistent(engine, budget, DEFAULT_METHOD):
        return find_model(engine, budget, assumptions, DEFAULT_METHOD)
    return _FullReply(True, None, True, None)


class Asking(Job[Query, Answer]):
    def answer(self, session: Session, query: Query) -> Answer:
        return ask_by(session, query, self.method, self.timeout)

    def sentence_of(self, query: Query) -> Sentence:
        return parse(query) if isinstance(query, str) else query

    def encode(self, variables: Mapping[str, int], query: Query) -> AssumptionSets | Query:
        return query if isinstance(query, str) else self._assumptions(variables, query) or query

    def _assumptions(
        self, variables: Mapping[str, int], query: Sentence | ClauseOutline
    ) -> AssumptionSets | None:
        is_plain = self.timeout is None and self.method is DEFAULT_METHOD
        return negation_assumptions(query, variables) if is_plain else None

    def serve(self, replica: Replica, payload: AssumptionSets | Query) -> _Served:
        if isinstance(payload, str):
            query = read_query(payload, replica.ambiguities.append)
            payload = self._assumptions(replica.variables, query) or built(query)
        if isinstance(payload, list):
            return replica.consult(_falsify, UNLIMITED, payload)
        answer = self.answer(replica, payload)
        named = answer.counterexample
        model = (named._model, named._extra) if isinstance(named, NamedModel) else None
        return _FullReply(answer.entailed, model, answer.inconsistent, answer.reason)

    def decode(self, variables: Mapping[str, int], query: Any, served: _Served) -> Answer:
        query = Unparsed(query) if isinstance(query, str) else query
        if served is None:
            return Answer(query, True)
        if isinstance(served, Model):
            return Answer(query, False, NamedModel(served, variables, NO_SYMBOLS))
        entailed, model, inconsistent, reason = served
        named = NamedModel(model[0], variables, model[1]) if model else None
        return Answer(query, entailed, named, inconsistent, reason)
