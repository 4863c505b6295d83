"""One-shot solving: by the caller's choice of solver, or by a new CDCL solver that may simplify."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.errors import EntailError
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
    """A model in which the query is false, if there is one, and the query-only symbols."""
    formula, extra = engine.refutation(query, budget)
    model = model_within(formula, budget, method)
    return None if model is None else Model.of_literals(model), extra


def hand_over(
    engine: Engine, budget: Budget, assumptions: list[int], incremental: IncrementalSolver
) -> bool:
    """Whether the assumptions have a model, for when the incremental solver has searched too long.

    A model that is found is replayed in the incremental solver, which caches it for later queries.
    """
    if engine.is_consistent is None:
        # Every answer reports consistency, and an inconsistent knowledge base decides the query.
        engine.is_consistent = _solve_and_replay(engine, budget, [], incremental)
        if engine.is_consistent:
            found = incremental.solver.solve(assumptions, budget, incremental.most_conflicts)
            if found is not None:
                return found
    return engine.is_consistent and _solve_and_replay(engine, budget, assumptions, incremental)


def _solve_and_replay(
    engine: Engine, budget: Budget, assumptions: list[int], incremental: IncrementalSolver
) -> bool:
    model = model_within(engine.formula_with(assumptions, budget), budget, incremental.method)
    if model is None:
        return False
    measure_conflicts(incremental.solver)
    # Only the symbols carry over: they determine the auxiliary variables, and selectors differ.
    symbols = [model[variable - 1] for variable in engine.circuit.variables.values()]
    if not incremental.solver.solve([*assumptions, *symbols], budget):
        raise EntailError("two solvers disagree about a model; please report this bug")
    return True


def model_within(formula: Formula, budget: Budget, method: Method) -> list[int] | None:
    result = solve_within(formula, method.solver, budget, method.seed, method.options)
    if result.status is Status.UNKNOWN:
        raise OutOfBudgetError(result.reason)  # of time, or of a model finder's steps
    return result.model
