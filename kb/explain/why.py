"""Explains an answer, by the method that was asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cnf.errors import ArgumentError, UndecidedError, excerpt
from cnf.rewriting.junctions import negated
from cnf.sentence import Sentence
from kb.engine.engine import Engine
from kb.engine.fast_path import entails
from kb.engine.session import Warn
from kb.engine.snapshot import Entries
from kb.explain import chaining, dpll
from kb.explain.counted_core import explain_core
from kb.explain.exercises import as_taught
from kb.explain.premises import premises_of
from kb.explain.resolution import refutation
from kb.explain.steps import argument
from kb.explain.tautologies import law_of
from kb.questions.relevance import relevant_symbols
from kb.results.answer import Answer, Assignment
from kb.results.explanation import METHODS, Explanation, Step
from solvers.budget import Budget
from solvers.garbage import without_collections
from solvers.method import Method


def explainer(style: str | None) -> Callable[..., Explanation]:
    if style is not None and style not in METHODS:
        raise ArgumentError(f"the method is {', '.join(METHODS)} or none, not {excerpt(style)}")
    if style in ("forward", "backward"):
        return partial(_by_chaining, style)
    return partial(_why, style)


def _why(
    style: str | None,
    engine: Engine,
    budget: Budget,
    query: Sentence,
    method: Method,
    warn: Warn | None,
) -> Explanation:
    answer = entails(engine, budget, query, method, _unless_empty(engine, warn))
    if answer.entailed:
        return _proof(style, engine, budget, answer, method)
    explanation = _no_proof(style, engine, budget, answer, method)
    if style == "dpll" and answer.entailed is not None:
        return _with_search_for_model(explanation, engine, budget, method)
    return explanation


def _unless_empty(engine: Engine, warn: Warn | None) -> Warn | None:
    """With no entries the query stands alone, so a symbol that is new is no sign of a typo."""
    return warn if len(Entries.of(engine)) else None


def _with_search_for_model(
    explanation: Explanation, engine: Engine, budget: Budget, method: Method
) -> Explanation:
    answer = explanation.answer
    try:
        run = dpll.run_dpll(Entries.of(engine), answer.query, method.seed, budget)
    except UndecidedError as error:
        return replace(explanation, cut_short=str(error))
    if run.complete and run.model is None:
        raise AssertionError("DPLL and the solver disagree")
    if run.model is not None and answer.counterexample is not None:
        # The counterexample should be the model that the tree ends in.
        model = Assignment(answer.counterexample.items())
        model.update(run.model)
        answer = replace(answer, counterexample=model)
    return replace(explanation, answer=answer, dpll=run)


def _no_proof(
    style: str | None, engine: Engine, budget: Budget, answer: Answer, method: Method
) -> Explanation:
    if answer.entailed is None:
        return Explanation(answer, minimal=False, cut_short=answer.reason, method=style)
    shown = tuple(relevant_symbols(engine, budget, answer.query))
    opposite = entails(engine, budget, negated(answer.query), method)
    # Chaining cannot prove a negation, and DPLL shows its search for a model instead.
    opposite_style = style if style == "resolution" else None
    reason = _proof(opposite_style, engine, budget, opposite, method) if opposite.entailed else None
    return Explanation(answer, _shown_symbols=shown, method=style, opposite=reason)


def _proof(
    style: str | None, engine: Engine, budget: Budget, answer: Answer, method: Method
) -> Explanation:
    entries, query = Entries.of(engine), answer.query
    indices: list[int] | None = None
    minimal = False
    counted: Explanation | None = None

    def try_counting(core: list[int]) -> bool:
        nonlocal counted
        if style is None:
            counted = without_collections(explain_core, list(entries.only(core)), answer, budget)
        return counted is not None

    try:
        for indices, minimal in premises_of(engine, query, method, budget, try_counting):  # noqa: B007
            pass
        assert indices is not None
        premises = [entries[index] for index in budget.paced(indices)]
        if style == "dpll":
            run = dpll.refute(entries, premises, query, method.seed, budget)
            if run.model is not None:
                raise AssertionError("DPLL and the solver disagree")
            steps = [Step(1, query, "search", tuple(premises), ())]
            return Explanation(answer, premises, steps, method=style, dpll=run)
        steps = without_collections(refutation if style else argument, premises, query, budget)
        if style is None and not any(map(entries.is_bare_clause, indices)):
            steps = as_taught(steps, premises, query, budget)
    except UndecidedError as error:
        if counted is not None:
            return replace(counted, cut_short=str(error))
        sufficient = entries if indices is None else entries.only(indices)
        return Explanation._in_one_step(
            sufficient, answer, minimal=minimal, cut_short=str(error), method=style
        )
    from_dimacs = frozenset(
        position for position, index in enumerate(indices) if entries.is_bare_clause(index)
    )
    law = None if premises else law_of(query)
    return Explanation(answer, premises, steps, method=style, _bare_clauses=from_dimacs, _law=law)


def _by_chaining(
    style: str, engine: Engine, budget: Budget, query: Sentence, method: Method, warn: Warn
) -> Explanation:
    goals = chaining.goals_of(query, style)
    rules = without_collections(chaining.horn_rules, Entries.of(engine), style, budget)
    answer = entails(engine, budget, query, method, _unless_empty(engine, warn))
    explanation = (
        _no_proof(style, engine, budget, answer, method)
        if not answer.entailed
        else Explanation(answer, method=style)
    )
    if answer.entailed is None:
        return explanation
    return without_collections(chaining.explain, explanation, rules, goals, method, budget)
