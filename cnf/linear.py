"""A sum that is kept as a linear constraint, and not turned into clauses."""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

# Terms of a weight and a literal, and the bound that the weights of the true literals must reach.
Inequality = tuple[list[tuple[int, int]], int]


class LinearGate(NamedTuple):
    """Defines an auxiliary variable: `output` is true if and only if the weights of the true
    `literals` sum to at least `bound`.

    Like every definition it is a full equivalence, so it can be nested, negated and switched off
    through ordinary clauses on `output`, and it keeps the number of models.

    The literals are of distinct variables, none of which is `output` or depends on it. The weights
    are positive integers of any size, and 0 < bound <= sum(weights).
    """

    output: int
    literals: tuple[int, ...]
    weights: tuple[int, ...]
    bound: int

    def inequalities(self) -> tuple[Inequality, Inequality]:
        """One says that the output implies the bound, and the other says the converse.

        In each the output comes first, and weighs as much as the bound. The other terms follow,
        the heaviest first, and none weighs more than that.
        """
        output, literals, weights, bound = self
        terms = sorted(zip(weights, literals, strict=True), key=itemgetter(0), reverse=True)
        opposite = sum(weights) - bound + 1
        reached = [(min(weight, bound), literal) for weight, literal in terms]
        missed = [(min(weight, opposite), -literal) for weight, literal in terms]
        return ([(bound, -output), *reached], bound), ([(opposite, output), *missed], opposite)

    def renumbered(self, new_literal: Callable[[int], int]) -> LinearGate:
        literals = tuple(map(new_literal, self.literals))
        return self._replace(output=new_literal(self.output), literals=literals)

    def is_reached(self, is_true: Callable[[int], object]) -> bool:
        """The value that `output` must have, where `is_true` gives that of each literal."""
        terms = zip(self.literals, self.weights, strict=True)
        return sum(weight for literal, weight in terms if is_true(literal)) >= self.bound
