"""The linear methods in turn, as one search that can be paused, beside a CDCL search."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import NamedTuple

from cnf.formula import Formula
from solvers.budget import UNLIMITED, Budget
from solvers.garbage import without_collections
from solvers.linear.branching import Goal, branch_and_bound
from solvers.linear.equations import Equations
from solvers.linear.farkas import farkas_sum
from solvers.linear.problem import Problem
from solvers.linear.propagation import ASSUMED
from solvers.linear.rows import Row
from solvers.linear.walking import walks
from solvers.result import Values

_FIRST_WALKS = 10
# The effort of branch and bound between two turns of the local search, which grow rarer.
_EFFORT_PER_WALK = 10_000
_GROWTH_PER_WALK = 500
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
        problem = without_collections(Problem, formula, assumptions, budget, goal.costs)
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
        walking = walks(problem, goal, self._seed) if has_sums else iter(())
        if not goal.costs:
            if (yield from self._refute_by_sum(problem.sums, problem)):
                return
            for _ in range(_FIRST_WALKS):
                yield next(walking, 0)
            # Branch and bound starts with the same relaxation, but gives no small core.
            is_needed = (assumptions or not has_sums) and len(problem.rows) > len(problem.sums)
            if is_needed and (yield from self._refute_by_sum(problem.rows, problem)):
                return
        if not has_sums:
            return
        owed, num_walks = 0, 0
        for spent in branch_and_bound(problem, goal, budget):
            yield spent
            owed += spent
            if owed > _EFFORT_PER_WALK + _GROWTH_PER_WALK * num_walks:
                owed, num_walks = 0, num_walks + 1
                yield next(walking, 0)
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


def _whole_core(problem: Problem) -> list[int]:
    """The assumptions that any constraint which is not yet true rests on."""
    fixed = problem.propagation
    if ASSUMED not in fixed.reasons.values():
        return []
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
