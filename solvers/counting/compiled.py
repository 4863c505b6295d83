"""A formula compiled to decision-DNNF, and the counts, marginals and samples that it gives."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from random import Random

import numpy as np

from cnf.errors import LimitError
from cnf.formula import Formula, Literals
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver
from solvers.counting.compiler import DecisionDnnf, Search, product
from solvers.counting.ranking import branching_depths
from solvers.counting.reduction import Reduced, reduce
from solvers.counting.roles import DEFINED, HIDDEN, SHOWN
from solvers.result import Values

MOST_CIRCUIT_BYTES = 2**31
MOST_CACHE_BYTES = 2**30
MOST_VALUE_BYTES = 2**32
MOST_MARGINAL_BYTES = 2**30
MOST_WASTED_TICKS = 20_000


def compile_formula(
    formula: Formula, shown: Literals, is_rest_defined: bool, budget: Budget
) -> Compiled | None:
    """Compile the models projected onto the `shown` variables. None if there is no model.

    Pass `is_rest_defined` if the shown variables determine every other variable of the clauses.

    >>> compiled = compile_formula(Formula([[1, 2]], 3), np.array([1, 2, 3]), True, Budget())
    >>> compiled.with_weights({}, Budget()).total([], Budget())
    6
    """
    budget.check()
    roles = np.full(formula.num_vars + 1, DEFINED if is_rest_defined else HIDDEN, np.int32)
    roles[shown] = SHOWN
    reduced = reduce(formula, roles, budget)
    if reduced is None:
        return None
    core, solver = reduced.formula, Solver(keep_models=True)
    solver.add(core.literals, core.num_vars, budget)
    limits = MOST_CIRCUIT_BYTES, MOST_CACHE_BYTES, MOST_WASTED_TICKS

    def is_satisfiable(decisions: list[int]) -> bool:
        budget.check()
        return solver.solve(decisions, budget)

    search = Search(
        core, reduced.roles, branching_depths(core, budget), is_satisfiable, limits, budget
    )
    measure("components counted", lambda: search.components)
    return Compiled(search.run(), reduced)


class Compiled:
    """Variables that the reduction fixed, or left in no clause, are kept outside the circuit."""

    def __init__(self, circuit: DecisionDnnf, reduced: Reduced) -> None:
        self.circuit, self.images = circuit, reduced.images
        self.true = reduced.formula.num_vars + 1
        self.num_free = max(0, int(np.abs(self.images).max()) - self.true)

    def image(self, literal: int) -> int:
        return int(self.images[literal]) if literal > 0 else -int(self.images[-literal])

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
        self._weighted = {abs(literal) for literal in weights if abs(literal) > compiled.true}

    def total(self, given: Iterable[int], budget: Budget) -> int:
        """Of the models in which these literals hold."""
        compiled = self._compiled
        holding = set(map(compiled.image, given)) | {compiled.true}
        if any(-literal in holding for literal in holding):
            return 0
        false = [_leaf(-literal) for literal in holding if abs(literal) < compiled.true]
        return compiled.circuit.total(self._values, false, budget) * self._outside_factor(holding)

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
        compiled, total = self._compiled, self.total([], budget)

        def kind_of(literal: int) -> int | tuple[int, int]:
            is_free = abs(literal) > compiled.true
            return (self._of(literal), self._of(-literal)) if is_free else literal

        kinds: dict[int | tuple[int, int], int] = {}
        literals = budget.paced(compiled.images[variables].tolist())
        indices = [kinds.setdefault(kind_of(literal), len(kinds)) for literal in literals]
        inner = compiled.circuit.total(self._values, [], budget)
        outside = self._outside_factor({compiled.true})
        bits = len(kinds) * total.bit_length() + 2 * compiled.true * inner.bit_length()
        if bits // 8 > MOST_MARGINAL_BYTES:
            raise LimitError(
                f"the counts for each of {len(variables):,} symbols are past the limit of "
                f"{MOST_MARGINAL_BYTES >> 20:,} MiB"
            )
        flows = compiled.circuit.flows(self._values, budget)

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
        compiled.circuit.sample(self._values, inner, count, random.getrandbits(64), budget)
        bits = np.frombuffer(random.randbytes(count * (compiled.num_free + 1)), np.uint8) & 1
        rows = np.hstack([inner.reshape(count, -1), bits.reshape(count, -1).astype(np.bool_)])
        rows[:, compiled.true] = True
        for variable in budget.paced(sorted(self._weighted)):
            true, both = self._of(variable), self._of(variable) + self._of(-variable)
            rows[:, variable] = [random.randrange(both) < true for _ in range(count)]
        images = compiled.images[variables]
        drawn: Values = rows[:, np.abs(images)] == (images > 0)
        return drawn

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
