"""Puts a sum in normal form, for a circuit that keeps it as a linear gate."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from typing import TYPE_CHECKING

from cnf.encoding.flat import ALWAYS

if TYPE_CHECKING:
    from cnf.encoding.kernel import Circuit


def sum_literal(circuit: Circuit, terms: Iterable[tuple[int, int]], bound: int) -> int:
    """A literal that holds just when the weights of the true literals reach the bound.

    Each term is a weight and a literal. The gate's weights are not cut down to the bound, so that
    all bounds on one sum have the same terms. The solver does that for each direction.
    """
    coefficients: dict[int, int] = {}  # by variable
    check = circuit.check
    for weight, literal in terms:
        if check:
            check()
        bound -= weight if literal < 0 else 0  # ~x is 1 - x
        signed = weight if literal > 0 else -weight
        coefficients[abs(literal)] = coefficients.get(abs(literal), 0) + signed
    bound -= coefficients.pop(ALWAYS, 0)
    variables = sorted(variable for variable, each in coefficients.items() if each)
    literals = [each if coefficients[each] > 0 else -each for each in variables]
    weights = [abs(coefficients[each]) for each in variables]
    bound -= sum(each for each in coefficients.values() if each < 0)
    if not 0 < bound <= sum(weights):
        return ALWAYS if bound <= 0 else -ALWAYS
    divisor = gcd(*weights)
    weights, bound = [each // divisor for each in weights], -(-bound // divisor)
    opposite = sum(weights) - bound + 1  # the false literals reach this just when the sum is short
    if min(weights) >= bound:
        return circuit.any_of(literals)
    if min(weights) >= opposite:
        return circuit.all_of(literals)
    # The first literal is made positive, so that a sum and its negation share a gate.
    if literals[0] > 0:
        return circuit.linear(tuple(literals), tuple(weights), bound)
    return -circuit.linear(tuple(-each for each in literals), tuple(weights), opposite)
