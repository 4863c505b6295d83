"""A sum that is kept as a linear constraint, and not turned into clauses."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple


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

    def is_reached(self, is_true: Callable[[int], object]) -> bool:
        """The value that `output` must have, where `is_true` gives that of each literal."""
        terms = zip(self.literals, self.weights, strict=True)
        return sum(weight for literal, weight in terms if is_true(literal)) >= self.bound
