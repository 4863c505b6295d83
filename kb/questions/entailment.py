"""Entailment by refutation: KB entails a query when KB and its negation have no model.

Every query takes this road: `ask`, `Session.consult`, `entails`, `Engine.find_model`, the solver.
"""

from __future__ import annotations

from collections.abc import Mapping

from cnf.encoding.denials import denials_of
from cnf.errors import UndecidedError
from cnf.sentence import FALSE, Not, Sentence
from kb.answer import NO_SYMBOLS, Answer, Assignment, NamedModel, Truth
from kb.engine.engine import Engine
from kb.engine.session import Session, Warn
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.cdcl.reuse.model import Model
from solvers.method import DEFAULT_METHOD, Method
from solvers.result import Status
from solvers.running import solve_within

_LIVE_SOLVER = DEFAULT_METHOD.solver


def ask(session: Session, query: Sentence, method: Method, timeout: float | None) -> Answer:
    budget = UNLIMITED if timeout is None else Budget(timeout)
    try:
        return session.consult(entails, budget, query, method, session.warn)
    except OutOfBudgetError as error:
        return undecided(query, error)


def entails(
    engine: Engine, budget: Budget, query: Sentence, method: Method, warn: Warn | None = None
) -> Answer:
    denials = denials_of(
        query, engine.circuit.variables, budget.check if budget.is_limited else None
    )
    entailed, extra = None, NO_SYMBOLS
    try:
        if engine.is_consistent is False and method.solver.complete:
            model = None
        elif denials is not None and method.solver is _LIVE_SOLVER:
            model = engine.find_model(denials, budget, method)
        else:
            model, extra = _falsify_by_clauses(engine, budget, query, method)
        if model is None:
            entailed = True
            consistent = engine.is_consistent or is_consistent(engine, budget, method)
            answer = Answer(query, True, None, not consistent)
        else:
            engine.is_consistent = True
            answer = Answer(query, False, NamedModel(model, engine.variables, extra))
    except UndecidedError as error:
        answer = Answer(query, entailed, None, None, str(error))
    if denials is None and warn:
        warn(query, engine.variables, budget)
    return answer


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
    engine.settle(budget)
    answer = entails(engine, budget, claim, method)
    if answer.entailed is None:
        raise UndecidedError(answer.reason)
    return answer.counterexample


def undecided(query: Sentence, error: UndecidedError) -> Answer:
    return Answer(query, None, None, None, str(error))


def decide(engine: Engine, budget: Budget, query: Sentence, method: Method, warn: Warn) -> Truth:
    answer = entails(engine, budget, query, method, warn)
    if answer.inconsistent is None:
        return Truth.UNKNOWN
    if answer.entailed:
        return Truth.INCONSISTENT if answer.inconsistent else Truth.ENTAILED
    engine.settle(budget)
    opposite = entails(engine, budget, Not(query), method).entailed
    if opposite is None:
        return Truth.UNKNOWN
    return Truth.CONTRADICTED if opposite else Truth.UNDETERMINED


def is_consistent(engine: Engine, budget: Budget, method: Method) -> bool:
    if engine.is_consistent is None:
        if method.solver is _LIVE_SOLVER:
            model = engine.find_model([[]], budget, method)
        else:
            model, _ = _falsify_by_clauses(engine, budget, FALSE, method)
        engine.is_consistent = model is not None
    return engine.is_consistent


def _falsify_by_clauses(
    engine: Engine, budget: Budget, query: Sentence, method: Method
) -> tuple[Model | None, Mapping[str, int]]:
    """A model in which the query is false, if there is one, and the symbols that only it has."""
    if method.solver is _LIVE_SOLVER:
        denials, extra = engine.deny(query, budget, method)
        return engine.find_model(denials, budget, method), extra
    formula, extra = engine.refutation(query, budget)
    result = solve_within(formula, method.solver, budget, method.seed, method.options)
    if result.status is Status.UNKNOWN:
        raise UndecidedError(result.reason)
    return None if result.model is None else Model.of_literals(result.model), extra
