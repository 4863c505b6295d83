"""The linear methods in turn, as one search that can be paused, beside a CDCL search."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import NamedTuple

from cnf.formula import Formula
from solvers.budget import UNLIMITED, Budget
from solvers.linear.branching import Goal, branch_and_bound
from solvers.linear.equations import Equations
from solvers.linear.farkas import farkas_sum
from solvers.linear.matrix import Matrix
from solvers.linear.problem import Problem
from solvers.linear.relaxation import row_exponents, scaled
from solvers.linear.rows import Row
from solvers.linear.walker import Walker
from solvers.result import Values

_WALK_EFFORT = 5_000
_TICKS_PER_EFFORT = 200
_FIRST_WALKS = 10
_EFFORT_PER_WALK = 25_000
# Without sums, only several at-most-one groups of some size make the relaxation worth solving.
_FEWEST_GROUPS = 5
_SMALLEST_GROUP = 4


class Decision(NamedTuple):
    """A model, or else assumptions that cannot hold together."""

    values: Values | None
    core: list[int]


class _AnyModel:
    """The goal of a search without costs."""

    def __init__(self) -> None:
        self.costs: Mapping[int, int] = {}
        self.cutoff = 1
        self.values: Values | None = None

    def offer(self, values: Values) -> None:
        self.cutoff, self.values = 0, values

    def raise_bound(self, bound: int) -> None:
        """Every model costs nothing."""


class LinearSearch:
    """Looks for a model, or with a `goal` for ever cheaper ones.

    Attributes:
        core: Once it is shown that no wanted model is left, the assumptions that this rests on.
        lemmas: Clauses that follow from the formula, for the caller to take.
        is_over: Whether it has nothing more to try. Without sums it does not branch.
    """

    def __init__(
        self,
        formula: Formula,
        assumptions: Sequence[int],
        budget: Budget,
        seed: int,
        goal: Goal | None = None,
    ) -> None:
        self._any_model = _AnyModel()
        self._goal, self._budget, self._seed = goal or self._any_model, budget, seed
        self.core: list[int] | None = None
        self.lemmas: list[list[int]] = []
        self.is_over = False
        self._credit = 0
        self._steps = self._search(formula, assumptions)

    def advance(self, effort: int) -> Decision | None:
        """Go on for about this much effort. With a goal, the models go there instead."""
        self._credit += effort
        while self._credit > 0 and not self.is_over and not self.lemmas:
            self._budget.check()
            spent = next(self._steps, None)
            self._credit -= spent or 0
            self.is_over = spent is None or self._any_model.values is not None
        if self._any_model.values is not None:
            return Decision(self._any_model.values, [])
        return None if self.core is None else Decision(None, self.core)

    def _search(self, formula: Formula, assumptions: Sequence[int]) -> Iterator[int]:
        budget, goal = self._budget, self._goal
        # Charged first, so that a large formula is read only after a long search.
        yield len(formula.literals) // 2
        problem = Problem(formula, assumptions, budget, goal.costs)
        self.core = problem.core
        if self.core is not None:
            return
        has_sums = bool(problem.sums or goal.costs)
        num_groups = sum(size >= _SMALLEST_GROUP for size in problem.group_sizes)
        if not has_sums and num_groups < _FEWEST_GROUPS:
            return
        impossible = [row for row in problem.rows if sum(row.weights) < row.bound]
        if impossible:
            self.core = problem.core_of(impossible[:1])
            return
        if (yield from self._refute_by_equations(problem)):
            return
        walks = self._walks(problem) if has_sums else iter(())
        if not goal.costs:
            if (yield from self._refute_by_sum(problem.sums, problem)):
                return
            for _ in range(_FIRST_WALKS):
                yield next(walks, 0)
            # Branch and bound starts with the same relaxation, but gives no small core.
            is_needed = (assumptions or not has_sums) and len(problem.rows) > len(problem.sums)
            if is_needed and (yield from self._refute_by_sum(problem.rows, problem)):
                return
        if not has_sums:
            return
        owed = 0
        for spent in branch_and_bound(problem, goal, budget):
            yield spent
            owed += spent
            if owed > _EFFORT_PER_WALK:
                owed -= _EFFORT_PER_WALK
                yield next(walks, 0)
        self.core = _whole_core(problem)

    def _refute_by_sum(self, rows: list[Row], problem: Problem) -> Generator[int, None, bool]:
        proof = yield from farkas_sum(rows, problem.variables, self._budget)
        if proof:
            self.core = problem.core_of(row for _, row in proof)
        return bool(proof)

    def _refute_by_equations(self, problem: Problem) -> Generator[int, None, bool]:
        equations = Equations(problem.sums)
        if not equations.equations:
            return False
        clauses = problem.propagation.open_clauses(self._budget)
        if (yield from equations.refute(clause for _, clause in clauses if len(clause) == 2)):
            self.core = _whole_core(problem)
            return True
        if equations.lemmas:
            unless = [-each for each in _whole_core(problem)]
            self.lemmas += [lemma + unless for lemma in equations.lemmas]
        return False

    def _walks(self, problem: Problem) -> Iterator[int]:
        """Local search, until any model is known."""
        goal, matrix = self._goal, Matrix(problem.rows, problem.variables)
        exponents = row_exponents(matrix)
        walker = Walker(
            matrix.row_of,
            matrix.columns,
            scaled(matrix.coefficients, exponents[matrix.row_of]),
            scaled(matrix.bounds, exponents),
            len(problem.variables),
            self._seed,
        )
        while goal.cutoff > sum(goal.costs.values()):
            proposal = walker.walk(_WALK_EFFORT * _TICKS_PER_EFFORT)
            if proposal is not None:
                if (model := problem.model(proposal)) is not None:
                    goal.offer(model)
                return
            yield _WALK_EFFORT


def _whole_core(problem: Problem) -> list[int]:
    """The assumptions that any constraint which is not yet true rests on."""
    fixed = problem.propagation
    clauses = [index for index, _ in fixed.open_clauses(UNLIMITED)]
    return fixed.core([*clauses, *(row.sources[0] for row in problem.sums)])


def decide(
    formula: Formula,
    assumptions: Sequence[int] = (),
    budget: Budget = UNLIMITED,
    seed: int = 0,
    effort: int = 500_000,
) -> Decision | None:
    """None if the linear methods do not decide the formula within the effort."""
    search = LinearSearch(formula, assumptions, budget, seed)
    decision = search.advance(effort)
    if search.lemmas and decision is None:
        search.lemmas.clear()
        decision = search.advance(0)
    return decision
