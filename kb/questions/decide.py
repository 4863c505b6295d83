"""Questions that are one or two entailments."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.errors import UndecidedError
from cnf.sentence import Not, Sentence
from kb.engine.engine import Engine
from kb.engine.fast_path import entails
from kb.engine.session import Warn
from kb.results.answer import Answer, Assignment, Truth
from solvers.budget import Budget
from solvers.method import Method


def model_of(answer: Answer) -> Assignment[bool] | None:
    """From the answer to `false`, of which every model is a counterexample."""
    if answer.entailed is None:
        raise UndecidedError(f"no model was found: {answer.reason}")
    return None if answer.counterexample is None else Assignment(answer.counterexample.items())


def refuted_by(
    engine: Engine, budget: Budget, claim: Sentence, method: Method
) -> Mapping[str, bool] | None:
    """A model in which the claim is false, or None if it is entailed."""
    budget.check()
    engine.remove_query(budget)
    answer = entails(engine, budget, claim, method)
    if answer.entailed is None:
        raise UndecidedError(answer.reason)
    return answer.counterexample


def decide(engine: Engine, budget: Budget, query: Sentence, method: Method, warn: Warn) -> Truth:
    answer = entails(engine, budget, query, method, warn)
    if answer.inconsistent is None:
        return Truth.UNKNOWN
    if answer.entailed:
        return Truth.INCONSISTENT if answer.inconsistent else Truth.ENTAILED
    engine.remove_query(budget)
    opposite = entails(engine, budget, Not(query), method).entailed
    if opposite is None:
        return Truth.UNKNOWN
    return Truth.CONTRADICTED if opposite else Truth.UNDETERMINED
