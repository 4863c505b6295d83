"""A formula compiled to decision-DNNF, and the counts, marginals and samples that it gives."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from random import Random

import numpy as np

from cnf.errors import LimitError
from cnf.formula import Literals
from solvers.budget import Budget
from solvers.counting.compiler import DecisionDnnf, product
from solvers.counting.distribution import Distributions
from solvers.counting.planning import Plan
from solvers.counting.reduction import Reduced
from solvers.counting.roles import SHOWN
from solvers.result import Values

MOST_VALUE_BYTES = 2**32
MOST_MARGINAL_BYTES = 2**30


class Compiled:
    """Variables that the reduction fixed, or left in no clause, are kept outside the circuit.

    With a `plan`, the circuit leaves the outputs of some gates free, and the plan enforces them.
    """

    def __init__(self, circuit: DecisionDnnf, reduced: Reduced) -> None:
        self.circuit, self.images = circuit, reduced.images
        self._roles = reduced.roles
        self.plan: Plan | None = None
        self.true = reduced.formula.num_vars + 1
        self.num_free = max(0, int(np.abs(self.images).max()) - self.true)

    def image(self, literal: int) -> int:
        return int(self.images[literal]) if literal > 0 else -int(self.images[-literal])

    def records(self, variables: Literals) -> bool:
        """Whether each of these variables is fixed, free, or shown in the circuit."""
        images = np.abs(self.images[variables])
        return bool(images.all() and (self._roles[images[images < self.true]] == SHOWN).all())

    def leaf(self, literal: int) -> int:
        """The node of a literal that is fixed or in the circuit."""
        image = self.image(literal)
        return int(image > 0) if abs(image) == self.true else _leaf(image)

    def has_models(self, budget: Budget) -> bool:
        return self.plan is None or self.with_weights({}, budget).total([], budget) > 0

    def with_weights(self, weights: Mapping[int, int], budget: Budget) -> WeightedCounter:
        """A literal of a shown variable weighs 1, unless `weights` says otherwise."""
        merged: dict[int, int] = defaultdict(lambda: 1)
        for literal, weight in budget.paced(weights.items()):
            merged[self.image(literal)] *= weight
        return WeightedCounter(self, dict(merged), budget)


class WeightedCounter:
    """The weight of a model is the product of its literals' weights."""

    def __init__(self, compiled: Compiled, weights: dict[int, int], budget: Budget) -> None:
        self._compiled, self._weights = compiled, weights
        leaves = [0, 1, *[1] * (2 * compiled.true - 2)]
        for literal, weight in weights.items():
            if abs(literal) < compiled.true:
                leaves[_leaf(literal)] = weight
        self._values = compiled.circuit.evaluate(leaves, MOST_VALUE_BYTES, budget)
        self._leaves = leaves
        self._carried_total: int | None = None
        self._weighted = {abs(literal) for literal in weights if abs(literal) > compiled.true}

    def total(self, given: Iterable[int], budget: Budget) -> int:
        """Of the models in which these literals hold."""
        compiled = self._compiled
        holding = set(map(compiled.image, given)) | {compiled.true}
        if any(-literal in holding for literal in holding):
            return 0
        false = [_leaf(-literal) for literal in holding if abs(literal) < compiled.true]
        return self._inner_total(false, budget) * self._outside_factor(holding)

    def under(self, given: Iterable[int], budget: Budget) -> WeightedCounter:
        ruled_out = {-self._compiled.image(literal): 0 for literal in given}
        if not ruled_out:
            return self
        return WeightedCounter(self._compiled, self._weights | ruled_out, budget)

    def marginals(self, variables: Literals, budget: Budget) -> tuple[list[int], list[int]]:
        """Distinct marginal weights, and for each variable the index of its own among them.

        Free variables with equal weights share an entry, since it may have many digits.
        No weight is negative.
        """
        compiled, carried = self._compiled, self._distributions(budget)
        total = self.total([], budget)

        def kind_of(literal: int) -> int | tuple[int, int]:
            is_free = abs(literal) > compiled.true
            return (self._of(literal), self._of(-literal)) if is_free else literal

        kinds: dict[int | tuple[int, int], int] = {}
        literals = budget.paced(compiled.images[variables].tolist())
        indices = [kinds.setdefault(kind_of(literal), len(kinds)) for literal in literals]
        inner = self._inner_total([], budget)
        outside = self._outside_factor({compiled.true})
        bits = len(kinds) * total.bit_length() + 2 * compiled.true * inner.bit_length()
        if bits // 8 > MOST_MARGINAL_BYTES:
            raise LimitError(
                f"the counts for each of {len(variables):,} symbols are past the limit of "
                f"{MOST_MARGINAL_BYTES >> 20:,} MiB"
            )
        entering = dict(carried.flows()) if carried else {compiled.circuit.root: inner}
        flows = compiled.circuit.flows(self._values, entering, budget)

        def weight_of(kind: int | tuple[int, int]) -> int:
            budget.check()
            if isinstance(kind, tuple):
                return total // sum(kind) * kind[0] if total else 0
            if abs(kind) == compiled.true:
                return total if kind > 0 else 0
            return flows[_leaf(kind)] * outside

        return list(map(weight_of, kinds)), indices

    def sample(self, variables: Literals, count: int, random: Random, budget: Budget) -> Values:
        """A row for each model, drawn in proportion to its weight. Some model has weight."""
        compiled = self._compiled
        inner = np.zeros(count * compiled.true, np.bool_)
        carried = self._distributions(budget)
        starts = carried.sample(count, random) if carried else [[compiled.circuit.root]] * count
        compiled.circuit.sample(self._values, inner, starts, random.getrandbits(64), budget)
        bits = np.frombuffer(random.randbytes(count * (compiled.num_free + 1)), np.uint8) & 1
        rows = np.hstack([inner.reshape(count, -1), bits.reshape(count, -1).astype(np.bool_)])
        rows[:, compiled.true] = True
        for variable in budget.paced(sorted(self._weighted)):
            true, both = self._of(variable), self._of(variable) + self._of(-variable)
            rows[:, variable] = [random.randrange(both) < true for _ in range(count)]
        images = compiled.images[variables]
        drawn: Values = rows[:, np.abs(images)] == (images > 0)
        return drawn

    def _inner_total(self, false_leaves: list[int], budget: Budget) -> int:
        circuit, plan = self._compiled.circuit, self._compiled.plan
        if plan is None:
            return circuit.total(self._values, false_leaves, budget)
        if false_leaves:
            leaves = self._leaves.copy()
            for leaf in false_leaves:
                leaves[leaf] = 0
            values = circuit.evaluate(leaves, MOST_VALUE_BYTES, budget)
            return Distributions(plan, values, False, MOST_VALUE_BYTES, budget).total
        if self._carried_total is None:
            carried = Distributions(plan, self._values, False, MOST_VALUE_BYTES, budget)
            self._carried_total = carried.total
        return self._carried_total

    def _distributions(self, budget: Budget) -> Distributions | None:
        """With all their tables, which are too large to keep between questions."""
        if self._compiled.plan is None:
            return None
        carried = Distributions(self._compiled.plan, self._values, True, MOST_VALUE_BYTES, budget)
        self._carried_total = carried.total
        return carried

    def _of(self, literal: int) -> int:
        return self._weights.get(literal, 1)

    def _outside_factor(self, holding: set[int]) -> int:
        """What the variables outside the circuit multiply its total by."""
        compiled = self._compiled
        fixed = [literal for literal in holding if abs(literal) >= compiled.true]
        open_weighted = self._weighted.difference(map(abs, fixed))
        factors = [
            *map(self._of, fixed),
            *(self._of(each) + self._of(-each) for each in open_weighted),
        ]
        return product(factors) << compiled.num_free + 1 - len(factors)


def _leaf(literal: int) -> int:
    return 2 * abs(literal) + (literal < 0)
