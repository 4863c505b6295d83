"""A linear inequality over literals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from math import gcd
from typing import NamedTuple

from cnf.linear import LinearGate


class Row(NamedTuple):
    """The weights of the true literals sum to at least `bound`.

    The weights are positive, and the literals are of distinct variables. `sources` has the
    indices, in `Propagation`, of the constraints that the row follows from.
    """

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    bound: int
    sources: tuple[int, ...] = ()

    def terms(self) -> Iterable[tuple[int, int]]:
        return zip(self.literals, self.weights, strict=True)


def normalized(terms: Iterable[tuple[int, int]], bound: int, sources: tuple[int, ...] = ()) -> Row:
    """From pairs of a literal and a weight of either sign, in which a variable may repeat."""
    coefficients: defaultdict[int, int] = defaultdict(int)
    for literal, weight in terms:
        if literal > 0:
            coefficients[literal] += weight
        else:
            coefficients[-literal] -= weight
            bound -= weight
    kept = sorted(item for item in coefficients.items() if item[1])
    return Row(
        tuple([variable if weight > 0 else -variable for variable, weight in kept]),
        tuple([abs(weight) for _, weight in kept]),
        bound - sum(weight for _, weight in kept if weight < 0),
        sources,
    )


def divided(row: Row, divisor: int) -> Row:
    """Chvátal-Gomory rounding: every model of the row satisfies the result."""
    weights = tuple([-(-weight // divisor) for weight in row.weights])
    return row._replace(weights=weights, bound=-(-row.bound // divisor))


def tightened(row: Row) -> Row:
    """The same models and fewer fractional solutions, by saturation and division."""
    if max(row.weights, default=0) > row.bound > 0:
        row = row._replace(weights=tuple([min(weight, row.bound) for weight in row.weights]))
    divisor = gcd(*row.weights)
    return divided(row, divisor) if divisor > 1 else row


def gate_rows(gate: LinearGate) -> tuple[Row, Row]:
    """The big-M rows for a true output and for a false one. Each ends with the output's term."""
    output, literals, weights, bound = gate
    missing = sum(weights) - bound + 1
    return (
        Row((*literals, -output), (*weights, bound), bound),
        Row((*(-each for each in literals), output), (*weights, missing), missing),
    )
