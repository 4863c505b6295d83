"""Searches by a solver that starts afresh: one that the caller chose, or one that may simplify."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.errors import EntailError, UndecidedError
from cnf.formula import Formula
from cnf.sentence import Sentence
from kb.engine.engine import Engine
from kb.engine.incremental import IncrementalSolver
from solvers.budget import Budget, OutOfBudgetError, measure_conflicts
from solvers.cdcl.reuse.model import Model
from solvers.method import Method
from solvers.result import Status
from solvers.running import solve_within


def falsify_one_shot(
    engine: Engine, budget: Budget, query: Sentence, method: Method
) -> tuple[Model | None, Mapping[str, int]]:
    """A model in which the query is false, if there is one, and the symbols that only it has."""
    formula, extra = engine.refutation(query, budget)
    model = _solve(formula, budget, method)
    return None if model is None else Model.of_literals(model), extra


def hand_over(engine: Engine, budget: Budget, denial: list[int], live: IncrementalSolver) -> bool:
    """Whether the denial has a model, when the live solver has searched too long.

    That solver is then led to the model, and keeps it for later questions.
    """
    if engine.is_consistent is None:
        # An answer says whether there is any model, and if there is none, that is all.
        engine.is_consistent = _lead_to_model(engine, budget, [], live)
        if engine.is_consistent:
            found = live.solver.solve(denial, budget, live.most_conflicts)
            if found is not None:
                return found
    return engine.is_consistent and _lead_to_model(engine, budget, denial, live)


def _lead_to_model(
    engine: Engine, budget: Budget, denial: list[int], live: IncrementalSolver
) -> bool:
    model = _solve(engine.formula_with(denial, budget), budget, live.method)
    if model is None:
        return False
    measure_conflicts(live.solver)
    # Helpers follow from the symbols, and selectors mean nothing to the other solver.
    symbols = [model[variable - 1] for variable in engine.circuit.variables.values()]
    if not live.solver.solve([*denial, *symbols], budget):
        raise EntailError("two solvers disagree about a model; please report this bug")
    return True


def _solve(formula: Formula, budget: Budget, method: Method) -> list[int] | None:
    result = solve_within(formula, method.solver, budget, method.seed, method.options)
    if result.status is Status.UNKNOWN:
        raise (OutOfBudgetError if result.timed_out else UndecidedError)(result.reason)
    return result.model
