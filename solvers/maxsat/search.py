"""Runs a MaxSAT search within a budget, and checks the model that it finds."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from cnf.encoding.linear import as_clauses
from cnf.errors import ArgumentError, EntailError
from cnf.formula import Formula
from solvers.budget import Budget, OutOfBudgetError
from solvers.linear.problem import is_model
from solvers.maxsat.best import Best
from solvers.maxsat.greedy import improve
from solvers.maxsat.oll import Oll
from solvers.maxsat.partner import Exhausted, Partner
from solvers.method import DEFAULT_METHOD, Method


class SearchOutcome(NamedTuple):
    is_refuted: bool = False
    reason: str | None = None  # why the best is not known to be optimal
    interrupt: BaseException | None = None


def least_cost(
    formula: Formula, best: Best, method: Method, budget: Budget, interruptible: bool = False
) -> SearchOutcome:
    """Fills in `best`."""
    solver = method.solver
    if solver.complete and (solver is not DEFAULT_METHOD.solver or method.options):
        raise ArgumentError("costs need cdcl, with no options, or else a model finder")
    try:
        if solver.complete:
            outcome = SearchOutcome(is_refuted=not _search(formula, best, method, budget))
        else:
            improve(as_clauses(formula, budget.checker), best, method, budget)
            outcome = SearchOutcome(
                reason=f"{solver.name} cannot prove that there is no better model"
            )
    except OutOfBudgetError as error:
        outcome = SearchOutcome(reason=str(error))
    except (KeyboardInterrupt, SystemExit) as error:
        if not interruptible:
            raise
        outcome = SearchOutcome(reason="interrupted", interrupt=error)
    if best.found and not is_model(formula, best.found.values[: formula.num_vars]):
        raise wrong_result()
    return outcome._replace(reason=None) if best.is_optimal else outcome


def _search(formula: Formula, best: Best, method: Method, budget: Budget) -> bool:
    """OLL, in turns with branch and bound. False if there is no model."""
    partner = Partner(formula, best, budget, method.seed)
    take_turn = partner.take_turn if Partner.suits(formula, best) else None
    with suppress(Exhausted):
        Oll(formula, best, budget, method, partner=take_turn).run()
    if best.found:
        best.raise_bound(best.found.cost)
    return best.found is not None


def wrong_result() -> EntailError:
    return EntailError("the best model failed its check; please report this bug")
