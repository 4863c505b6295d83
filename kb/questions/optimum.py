"""The model of least or greatest cost."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from cnf.encoding.flat import ALWAYS, as_array
from cnf.encoding.kernel import Circuit, check_for, literal_of
from cnf.errors import InconsistentError, UndecidedError
from cnf.formula import Formula
from cnf.sentence import Sentence, Symbol
from cnf.text.numbers import as_result, common_denominator, plain
from kb.engine.snapshot import Snapshot
from kb.results.answer import SEE_CONFLICT, Assignment
from kb.results.optimum import Optimum
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.clauses import positive_costs
from solvers.maxsat.search import least_cost, wrong_result
from solvers.method import Method

Number = int | Fraction


def optimize(
    snapshot: Snapshot,
    method: Method,
    budget: Budget,
    weights: Sequence[tuple[Sentence, Number]],
    is_maximum: bool,
    interruptible: bool,
) -> Optimum:
    """The search minimizes a sum of positive integers, so the weights are scaled and shifted."""
    sign = -1 if is_maximum else 1
    scale = sign * common_denominator(weight for _, weight in weights)
    circuit = Circuit.fixed(snapshot.variables, snapshot.num_vars, keep_sums=True)
    terms, offset = [], 0
    for sentence, weight in budget.paced(weights):
        circuit.check = check_for(sentence, budget.checker)
        literal, whole = literal_of(circuit, sentence), int(weight * scale)
        if abs(literal) != ALWAYS:
            terms.append((literal, whole))
        offset += whole if literal == ALWAYS else 0
    costs, certain = positive_costs(terms)
    clauses = as_array([*snapshot.blocks, snapshot.definitions, *circuit.definitions.values()])
    best = Best(costs)
    gates = [*snapshot.gates, *circuit.linear_gates.values()]
    formula = Formula._from_flat(clauses, circuit.num_vars, gates=gates)
    ending = least_cost(formula, best, method, budget, interruptible)
    if ending.is_refuted:
        raise InconsistentError(SEE_CONFLICT)
    if best.found is None:
        raise ending.interrupt or UndecidedError(f"no model was found: {ending.reason}")
    values = best.found.values[np.fromiter(circuit.variables.values(), np.int32) - 1]
    model = Assignment(zip(circuit.variables, values.tolist(), strict=True))
    paid = [
        (each, as_result(weight))
        for each, weight in weights
        if weight and (model[each.name] if type(each) is Symbol else each.evaluate(model))
    ]
    cost, bound = (
        plain(Fraction(each + certain + offset, scale)) for each in (best.found.cost, best.bound)
    )
    if sum(weight for _, weight in paid) != cost:
        raise wrong_result()
    interrupted = ending.interrupt is not None
    return Optimum(
        model, cost, best.is_optimal, bound, paid, ending.reason, is_maximum, interrupted
    )
