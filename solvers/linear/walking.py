"""Local search for any model, and then for a cheaper one than the best."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from solvers.linear.branching import Goal
from solvers.linear.matrix import Matrix, integers
from solvers.linear.problem import Problem
from solvers.linear.relaxation import row_exponents, scaled
from solvers.linear.repacking import Repacker
from solvers.linear.rows import Row
from solvers.linear.walker import Walker

_EFFORT_PER_TURN = 5_000
_TICKS_PER_TURN = 1_000_000
_STRETCHES_PER_TURN = 4
_EFFORT_PER_REPACKING = 1_500
_REPACKINGS_PER_TURN = 3
_FEWEST_DISTINCT_WEIGHTS = 16  # in a row that is worth repacking
_MOST_WRONG_PROPOSALS = 3  # they mean that floating point is too coarse for the rows


def walks(problem: Problem, goal: Goal, seed: int) -> Iterator[int]:
    """Yields the effort of each turn. The last row says how much of the cost is to be avoided."""
    fixed = problem.propagation.reasons
    costs = {x: cost for x, cost in goal.costs.items() if x not in fixed and -x not in fixed}
    most = sum(costs.values()) + sum(cost for each, cost in goal.costs.items() if each in fixed)
    saving = [Row(tuple(-each for each in costs), tuple(costs.values()), 0)] if costs else []
    matrix = Matrix(problem.rows + saving, problem.variables)
    exponents = row_exponents(matrix)
    entries = matrix.row_of, matrix.columns, scaled(matrix.coefficients, exponents[matrix.row_of])
    bounds, size = scaled(matrix.bounds, exponents), len(problem.variables)
    walkers = [Walker(*entries, bounds, size, seed, chains) for chains in (False, True)]
    repacker = _repacker(problem, costs, seed)
    saved, num_wrong = 0, 0
    while num_wrong < _MOST_WRONG_PROPOSALS:
        for walker in walkers * (_STRETCHES_PER_TURN // len(walkers)):
            wanted = max(0, most + 1 - goal.cutoff)
            if wanted > sum(costs.values()):
                return
            if wanted > saved:
                for each in walkers:
                    each.raise_bound(
                        len(problem.rows), (wanted - saved) / (1 << int(exponents[-1]))
                    )
                saved = wanted
            proposal = walker.walk(_TICKS_PER_TURN // _STRETCHES_PER_TURN)
            if proposal is not None:
                cutoff, model = goal.cutoff, problem.model(proposal)
                if model is not None:
                    goal.offer(model)
                num_wrong += goal.cutoff == cutoff
        effort = _EFFORT_PER_TURN
        if repacker and goal.values is not None:
            solution = goal.values[problem.variables - 1]
            for _ in range(_REPACKINGS_PER_TURN):
                solution = repacker.repacked(solution)
                effort += _EFFORT_PER_REPACKING
            if (model := problem.model(solution)) is not None:
                goal.offer(model)
        yield effort


def _repacker(problem: Problem, costs: Mapping[int, int], seed: int) -> Repacker | None:
    """For the sum with the most distinct weights, if it has many."""
    variety = [len(set(row.weights)) for row in problem.sums]
    if not costs or max(variety, default=0) < _FEWEST_DISTINCT_WEIGHTS:
        return None
    matrix = Matrix(problem.rows, problem.variables)
    by_column = integers([costs.get(v, 0) - costs.get(-v, 0) for v in problem.variables.tolist()])
    if object in (matrix.weights.dtype, by_column.dtype):
        return None
    return Repacker(matrix, by_column, variety.index(max(variety)), seed)
