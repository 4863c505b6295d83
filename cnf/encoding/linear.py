"""Linear gates to clauses, for those who need clauses."""

from __future__ import annotations

from cnf.encoding.flat import as_array, flatten
from cnf.encoding.kernel import Circuit
from cnf.encoding.weights import weighted_literal
from cnf.formula import Formula
from cnf.support.limits import Check


def as_clauses(formula: Formula, check: Check = None) -> Formula:
    """The formula without gates. Each new variable comes after its own, and is fully defined."""
    if not formula._gates:
        return formula
    circuit = Circuit.fixed({}, formula.num_vars)
    circuit.check = check
    links = []
    for output, literals, weights, bound in formula._gates:
        root = weighted_literal(circuit, list(literals), weights, bound, sum(weights))
        links.append(flatten((-output, root, 0, output, -root, 0)))
    clauses = as_array([formula.literals.tobytes(), *circuit.definitions.values(), *links])
    return Formula._from_flat(clauses, circuit.num_vars, formula.names)
