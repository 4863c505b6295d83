"""Entailment by refutation: KB entails a query when KB and its negation have no model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cnf.errors import ArgumentError, UndecidedError
from cnf.sentence import FALSE, Not, Sentence
from kb.answer import Answer, NamedModel, Truth
from kb.engine import Engine
from solvers.budget import Budget
from solvers.catalog import find_solver
from solvers.cdcl.model import Model
from solvers.dispatch import solve_within
from solvers.incremental import DEFAULT_METHOD, Method
from solvers.options import checked_seed
from solvers.result import Status

_CONSISTENT = "consistent"


def choose_method(solver: str, seed: int, options: Mapping[str, Any]) -> Method:
    if solver == "cdcl" and type(seed) is int and not seed and not options:
        return DEFAULT_METHOD
    info = find_solver(solver)
    if options.get("proof") is not None:
        info._require_complete("a proof")
        raise ArgumentError("a proof is about clauses: solve the DIMACS of kb.to_dimacs(query)")
    return Method(info, checked_seed(seed), info._checked(options))


def entails(engine: Engine, query: Sentence, method: Method, budget: Budget) -> Answer:
    if engine.memo.get(_CONSISTENT) is False and method.solver.complete:
        return Answer(query, True, None, True)
    try:
        counterexample = _falsify(engine, query, method, budget)
    except UndecidedError as error:
        return undecided(query, error)
    if counterexample is not None:
        engine.memo[_CONSISTENT] = True
    try:
        consistent = is_consistent(engine, method, budget)
    except UndecidedError as error:
        return Answer(query, True, None, None, str(error))
    if consistent and method is DEFAULT_METHOD:
        engine.open_shortcut()
    return Answer(query, counterexample is None, counterexample, not consistent)


def undecided(query: Sentence, error: UndecidedError) -> Answer:
    return Answer(query, None, None, None, str(error))


def decide(engine: Engine, query: Sentence, method: Method, budget: Budget) -> Truth:
    answer = entails(engine, query, method, budget)
    if answer.inconsistent is None:
        return Truth.UNKNOWN
    if answer.entailed:
        return Truth.INCONSISTENT if answer.inconsistent else Truth.ENTAILED
    opposite = entails(engine, Not(query), method, budget).entailed
    if opposite is None:
        return Truth.UNKNOWN
    return Truth.CONTRADICTED if opposite else Truth.UNDETERMINED


def is_consistent(engine: Engine, method: Method, budget: Budget) -> bool:
    consistent: bool | None = engine.memo.get(_CONSISTENT)
    if consistent is None:
        consistent = engine.memo[_CONSISTENT] = _falsify(engine, FALSE, method, budget) is not None
    return consistent


def _falsify(engine: Engine, query: Sentence, method: Method, budget: Budget) -> NamedModel | None:
    if method.solver is DEFAULT_METHOD.solver:
        return engine.falsify(query, budget, method.seed, method.options)
    formula, variables, extra = engine.refutation(query)
    result = solve_within(formula, method.solver, budget, method.seed, method.options)
    if result.status is Status.UNKNOWN:
        raise UndecidedError(result.reason)
    if result.model is None:
        return None
    return NamedModel(Model.of_literals(result.model), variables, extra)
