"""Branch and bound over the linear relaxation.

Invariant: every model that costs less than `Goal.cutoff` is within the fixings of an open node.
A node is closed only by exact propagation, an exact bound, or the check of its one assignment.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from heapq import heappop, heappush
from itertools import count
from math import gcd
from typing import NamedTuple, Protocol

import numpy as np

from solvers.budget import Budget
from solvers.linear.cuts import cardinality_cut, knapsack_cuts, selected, tableau_cut
from solvers.linear.matrix import Bound, Fixings, Matrix, integers
from solvers.linear.problem import Problem
from solvers.linear.pseudocosts import Pseudocosts
from solvers.linear.relaxation import Relaxation, Verdict
from solvers.linear.rows import Row, tightened
from solvers.result import Values

_TOLERANCE = 1e-6
_MOST_CUT_ROUNDS = 12
_TABLEAU_CUTS = 12
_MOST_OPEN_BYTES = 2**27  # beyond this the search is depth-first, which opens few more nodes
_SHARE_FIXED_TO_RESTART = 0.3


class Goal(Protocol):
    """What the search is for. The costs are positive, and by literal."""

    @property
    def costs(self) -> Mapping[int, int]: ...
    @property
    def cutoff(self) -> int:
        """Only a model that costs less is wanted."""

    @property
    def values(self) -> Values | None:
        """The best model so far."""

    def offer(self, values: Values) -> None: ...
    def raise_bound(self, bound: int) -> None: ...


class _Node(NamedTuple):
    bound: int
    order: int
    fixings: Fixings
    # The last branch: its column, that column's value before, and the objective before.
    branch: tuple[int, float, float] | None = None


def branch_and_bound(problem: Problem, goal: Goal, budget: Budget) -> Iterator[int]:
    """Yields its effort. When it ends, no model costs less than the cutoff.

    It restarts without the columns that are fixed at the root, whenever those are many.
    """
    rows: list[Row] | None = problem.rows
    true = set(problem.propagation.reasons)
    while rows is not None:
        rows = [_restricted(row, true) for row in budget.paced(rows)]
        rows = list(dict.fromkeys(row for row in rows if row.bound > 0))
        yield sum(5 + len(row.literals) for row in rows)
        if any(sum(row.weights) < row.bound for row in rows):
            return
        rows = yield from _Tree(problem, rows, true, goal, budget).search()


def _restricted(row: Row, true: set[int]) -> Row:
    terms = [term for term in row.terms() if term[0] not in true and -term[0] not in true]
    bound = row.bound - sum(weight for literal, weight in row.terms() if literal in true)
    return tightened(Row(tuple([each for each, _ in terms]), tuple([w for _, w in terms]), bound))


class _Tree:
    """A model's cost is `_offset` plus `_unit` times the costs of its true columns."""

    def __init__(
        self, problem: Problem, rows: list[Row], true: set[int], goal: Goal, budget: Budget
    ) -> None:
        self._problem, self._true, self._goal, self._budget = problem, true, goal, budget
        self._is_open = np.array(
            [each not in true and -each not in true for each in problem.variables.tolist()],
            np.bool_,
        )
        self._values = np.array([each in true for each in problem.variables.tolist()], np.bool_)
        self._variables = problem.variables[self._is_open]
        costs = [goal.costs.get(v, 0) - goal.costs.get(-v, 0) for v in self._variables.tolist()]
        self._offset = sum(
            cost
            for each, cost in goal.costs.items()
            if each in true or (each < 0 and -each not in true)
        )
        self._unit = gcd(*costs) or 1
        self._costs = integers([cost // self._unit for cost in costs])
        self._matrix = Matrix(rows, self._variables)  # without the cuts
        self._relaxation = Relaxation(self._matrix, self._costs, budget)
        self._pseudocosts = Pseudocosts(len(costs))
        self._root = np.zeros(len(costs), np.int8)
        self._root_bound: Bound | None = None
        self._order = count(0, -1)

    @property
    def _most(self) -> int:
        """What the true columns of a wanted model may cost."""
        return (self._goal.cutoff - 1 - self._offset) // self._unit

    def search(self) -> Generator[int, None, list[Row] | None]:
        """None once the tree is exhausted. To restart, it adds to `true` and returns the rows."""
        if not (yield from self._strengthen_root()):
            return None
        heap = [_Node(-int(abs(self._costs).sum()), 0, self._root.copy())]
        stack: list[_Node] = []
        cutoff = None
        while heap or stack:
            if cutoff != self._goal.cutoff:
                cutoff = self._goal.cutoff
                if self._root_bound and not self._fix_by_cost(self._root_bound, self._root):
                    return None
                if self._is_restart_due():
                    self._true.update((self._variables * self._root)[self._root != 0].tolist())
                    return list(self._relaxation.matrix.rows)
            if not stack:
                self._goal.raise_bound(self._offset + self._unit * heap[0].bound)
            node = stack.pop() if stack else heappop(heap)
            if node.bound > self._most:
                continue
            children = yield from self._expand(node)
            if children and len(heap) * (len(self._root) + 400) < _MOST_OPEN_BYTES:
                heappush(heap, children.pop(0))
            stack += children
        return None

    def _is_restart_due(self) -> bool:
        return bool(np.count_nonzero(self._root) > _SHARE_FIXED_TO_RESTART * len(self._root))

    def _strengthen_root(self) -> Generator[int, None, bool]:
        """Rounds of cuts, for as long as they raise the bound. False if the root is closed."""
        relaxation, root, objectives = self._relaxation, self._root, []
        own = len(self._matrix.rows)
        for turn in range(_MOST_CUT_ROUNDS + 1):
            if not self._matrix.propagate(root):
                return False
            verdict = yield from relaxation.solve(root)
            if verdict is not Verdict.SOLVED:
                return verdict is Verdict.UNKNOWN or relaxation.refutation(root) is None
            self._offer(relaxation.point > 0.5)
            bound = relaxation.bound(root)
            self._root_bound = bound._replace(reduced=bound.reduced * (root == 0))
            self._goal.raise_bound(self._offset - self._unit * (-bound.least // bound.scale))
            if not self._fix_by_cost(bound, root):
                return False
            objectives.append(float(relaxation.unit_costs.dot(relaxation.point)))
            gain = objectives[-1] - objectives[max(0, turn - 2)]
            is_last = turn == _MOST_CUT_ROUNDS or self._is_restart_due()
            is_last |= turn > 1 and gain <= 0.02 * (objectives[-1] - objectives[0]) + _TOLERANCE
            cuts = [] if is_last or not self._costs.any() else (yield from self._cuts())
            if turn == 0 and not is_last and self._costs.any():
                cuts += yield from self._cardinality_cuts()
            if any(not cut.literals for cut in cuts):
                return False
            relaxation.replace_cuts(own, cuts)
            if not cuts:
                break
        return True

    def _cuts(self) -> Generator[int, None, list[Row]]:
        relaxation, matrix, cuts = self._relaxation, self._relaxation.matrix, []
        for multipliers, divisor in relaxation.tableau_multipliers(_TABLEAU_CUTS):
            cuts.append(tableau_cut(matrix, multipliers, divisor, relaxation.point))
            yield 200 + len(matrix.columns) // 30
        is_knapsack = (relaxation.duals > 1e-9) & (matrix.heaviest > 1)
        for row in is_knapsack[: len(self._matrix.rows)].nonzero()[0].tolist():
            cuts += knapsack_cuts(matrix, row, relaxation.point)
            yield 400 + int(matrix.lengths[row])
        return selected(cuts, self._variables, 500 + len(self._matrix.columns) // 4)

    def _cardinality_cuts(self) -> Generator[int, None, list[Row]]:
        """For the knapsack row with the largest dual value."""
        matrix, point = self._matrix, self._relaxation.point
        duals = self._relaxation.duals * (matrix.heaviest > 1)
        if not duals.max(initial=0) > _TOLERANCE:
            return []
        cut = yield from cardinality_cut(matrix, int(duals.argmax()), point, self._budget)
        return selected([cut] if cut else [], self._variables, len(point))

    def _expand(self, node: _Node) -> Generator[int, None, list[_Node]]:
        """The node's children, of which the last is the more promising. None if it is closed."""
        relaxation, fixings, least = self._relaxation, node.fixings, node.bound
        yield 50
        if (fixings * self._root).min(initial=0) < 0:
            return []
        fixings |= self._root
        if not self._matrix.propagate(fixings):
            return []
        if fixings.all():
            self._offer(fixings > 0)
            return []
        verdict = yield from relaxation.solve(fixings)
        if verdict is Verdict.INFEASIBLE and relaxation.refutation(fixings) is not None:
            return []
        if verdict is not Verdict.SOLVED:
            return self._children(least, fixings, int(abs(fixings).argmin()), 0.5, 0)
        point = relaxation.point
        objective = float(relaxation.unit_costs.dot(point))
        if node.branch:
            column, value, before = node.branch
            self._pseudocosts.record(column, fixings[column] > 0, value, objective - before)
        is_fractional = abs(point - 0.5) < 0.5 - _TOLERANCE
        if not is_fractional.any():
            self._offer(point > 0.5)
        bound = relaxation.bound(fixings)
        if not self._fix_by_cost(bound, fixings):
            return []
        least = max(least, -(-bound.least // bound.scale))
        columns = (is_fractional & (fixings == 0)).nonzero()[0]
        if len(columns):
            column = int(columns[self._pseudocosts.scores(columns, point[columns]).argmax()])
        elif fixings.all():
            self._offer(fixings > 0)
            return []
        else:
            column = int(abs(fixings).argmin())
        return self._children(least, fixings, column, float(point[column]), objective)

    def _children(
        self, bound: int, fixings: Fixings, column: int, value: float, objective: float
    ) -> list[_Node]:
        children = []
        for sign in (-1, 1) if value > 0.3 else (1, -1):
            child = fixings.copy()
            child[column] = sign
            children.append(_Node(bound, next(self._order), child, (column, value, objective)))
        return children

    def _fix_by_cost(self, bound: Bound, fixings: Fixings) -> bool:
        """Reduced-cost fixing. False if the bound leaves no wanted model at all."""
        room = self._most * bound.scale - bound.least
        if room < 0:
            return False
        columns = ((abs(bound.reduced) > room) & (fixings == 0)).nonzero()[0]
        fixings[columns] = np.where(bound.reduced[columns] > 0, -1, 1)
        return True

    def _offer(self, values: Values) -> None:
        if int(self._costs.dot(values)) <= self._most and self._matrix.holds(values):
            self._values[self._is_open] = values
            model = self._problem.model(self._values)
            if model is not None:
                self._goal.offer(model)
