"""Local search for any model, and then for a cheaper one than the best."""

from __future__ import annotations

from collections.abc import Iterator

from solvers.linear.branching import Goal
from solvers.linear.matrix import Matrix
from solvers.linear.problem import Problem
from solvers.linear.relaxation import row_exponents, scaled
from solvers.linear.rows import Row
from solvers.linear.walker import Walker

_EFFORT_PER_TURN = 5_000
_TICKS_PER_TURN = 1_000_000
_STRETCHES_PER_TURN = 4
_MOST_WRONG_PROPOSALS = 3  # they mean that floating point is too coarse for the rows


def walks(problem: Problem, goal: Goal, seed: int) -> Iterator[int]:
    """Yields the effort of each turn. The last row says how much of the cost is to be avoided."""
    fixed = problem.propagation.reasons
    costs = {x: cost for x, cost in goal.costs.items() if x not in fixed and -x not in fixed}
    most = sum(costs.values()) + sum(cost for each, cost in goal.costs.items() if each in fixed)
    saving = [Row(tuple(-each for each in costs), tuple(costs.values()), 0)] if costs else []
    matrix = Matrix(problem.rows + saving, problem.variables)
    exponents = row_exponents(matrix)
    walker = Walker(
        matrix.row_of,
        matrix.columns,
        scaled(matrix.coefficients, exponents[matrix.row_of]),
        scaled(matrix.bounds, exponents),
        len(problem.variables),
        seed,
    )
    saved, num_wrong = 0, 0
    while num_wrong < _MOST_WRONG_PROPOSALS:
        for _ in range(_STRETCHES_PER_TURN):
            wanted = max(0, most + 1 - goal.cutoff)
            if wanted > sum(costs.values()):
                return
            if wanted > saved:
                walker.raise_bound(len(problem.rows), (wanted - saved) / (1 << int(exponents[-1])))
                saved = wanted
            proposal = walker.walk(_TICKS_PER_TURN // _STRETCHES_PER_TURN)
            if proposal is not None:
                cutoff, model = goal.cutoff, problem.model(proposal)
                if model is not None:
                    goal.offer(model)
                num_wrong += goal.cutoff == cutoff
        yield _EFFORT_PER_TURN
