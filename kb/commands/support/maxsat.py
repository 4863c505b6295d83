"""`entail solve` on WCNF, by the rules of the MaxSAT Evaluation."""

from __future__ import annotations

import json
from fractions import Fraction
from typing import Any

import numpy as np

from cnf.formats.wcnf import Weighted
from cnf.text.numbers import rounded, spell_number
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.clauses import cost_of, relaxation_minimizer, relaxed
from solvers.maxsat.search import least_cost, wrong_result
from solvers.method import choose_method

EXITS = {
    "OPTIMUM FOUND": Exit.OPTIMUM,
    "UNSATISFIABLE": Exit.UNSATISFIABLE,
    "SATISFIABLE": Exit.SATISFIABLE,
    "UNKNOWN": Exit.YES,
}


def solve_weighted(
    context: Context,
    weighted: Weighted,
    solver: str,
    seed: int,
    timeout: float | None = None,
    **options: Any,
) -> Result:
    hard, (soft, scale) = weighted.hard, weighted.scaled()
    formula, costs, certain = relaxed(hard, soft)

    def spelled(cost: int) -> str:
        return spell_number(Fraction(cost, scale))

    def as_number(cost: int | None) -> str:
        """json.dumps would take a decimal through a float, and refuses a long int."""
        if cost is None:
            return "null"
        return rounded(Fraction(cost, scale)) if "/" in spelled(cost) else spelled(cost)

    def report(cost: int) -> None:
        if not context.as_json:
            context.send(f"o {spelled(cost + certain)}")

    best = Best(costs, report, relaxation_minimizer(hard, formula))
    ending = least_cost(formula, best, choose_method(solver, seed, options), Budget(timeout), True)
    status, values, cost = "UNSATISFIABLE" if ending.is_refuted else "UNKNOWN", None, None
    if best.found:
        status = "OPTIMUM FOUND" if best.is_optimal else "SATISFIABLE"
        values, cost = best.found.values[: hard.num_vars], best.found.cost + certain
        if cost != cost_of(soft, values):
            raise wrong_result()
    bound = None if ending.is_refuted else best.bound + certain
    if context.as_json:
        model = (
            None if values is None else (np.arange(1, len(values) + 1) * (2 * values - 1)).tolist()
        )
        yield (
            f'{{"status": "{status}", "cost": {as_number(cost)}, "bound": {as_number(bound)}, '
            f'"model": {json.dumps(model)}, "reason": {json.dumps(ending.reason)}}}'
        )
    else:
        if ending.reason:
            yield f"c {ending.reason}; no model costs less than {spelled(bound or 0)}"
        yield f"s {status}"
        if values is not None:
            yield "v " + "".join(map("01".__getitem__, values.tolist()))
    return EXITS[status]
