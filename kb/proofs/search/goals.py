"""The search for a short proof: limited discrepancy search, with branch and bound on the lines.

The first round makes only first moves, and so finds some proof. Each later round may depart from
them once more on each branch (Harvey and Ginsberg, 1995), and keeps only what is shorter. Effort
is counted in ticks, so the proof does not depend on the speed of the machine.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from cnf.errors import LimitError
from cnf.sentence import Sentence
from cnf.support.trampoline import Call, unwind
from kb.proofs.search.contexts import Context, Contexts
from kb.proofs.search.formulas import FALSUM, Formula, Formulas
from kb.proofs.search.layout import lay_out
from kb.proofs.search.moves import SHORT, Move, Moves
from kb.proofs.search.rules import Rules
from kb.proofs.search.steps import CUT, Step, cut, infer, subproof
from kb.proofs.search.tables import Tables
from kb.results.proofs.line import ProofLine
from solvers.budget import Budget, OutOfBudgetError

MOST_LINES = 5_000
MOST_SUBFORMULAS = 5_000
_TICKS_TO_FIND = 4_000_000
_TICKS_TO_SHORTEN = 200_000
_TICKS_PER_MOVE = 10
_MOST_DISCREPANCIES = 4


def find_proof(
    premises: Sequence[Sentence], conclusion: Sentence, *, basic: bool, budget: Budget
) -> list[ProofLine]:
    """A proof of a valid argument, whose sentences have only the connectives of the rules.

    Raises LimitError if the argument or its proof is too long, and OutOfBudgetError if the time
    is up before there is any proof.
    """
    formulas = Formulas()
    given, goal = [formulas.add(each) for each in premises], formulas.add(conclusion)
    if len(formulas) > MOST_SUBFORMULAS:
        raise LimitError(f"the argument has more than {MOST_SUBFORMULAS:,} subformulas")
    search = _Search(formulas, given, basic, budget)
    best = lay_out(formulas, given, search.run(goal, 0), MOST_LINES)
    search.limit_effort()
    for discrepancies in range(1, _MOST_DISCREPANCIES + 1):
        try:
            lines = lay_out(formulas, given, search.run(goal, discrepancies), MOST_LINES)
        except (OutOfBudgetError, LimitError):
            break
        best = min(best, lines, key=len)
    return best


class _Outcome(NamedTuple):
    """Of the search for one goal in one context."""

    best: Step | None
    discrepancies: int
    bound: float


class _Search:
    def __init__(
        self, formulas: Formulas, premises: list[Formula], basic: bool, budget: Budget
    ) -> None:
        tables = Tables(formulas)
        self._contexts = Contexts(Rules(formulas, basic), tables)
        self._moves = Moves(formulas, tables, basic)
        self._root = self._contexts.extended(self._contexts.empty, *premises)
        self._outcomes: dict[tuple[Context, Formula], _Outcome] = {}
        self._budget = budget
        self._last_tick = inf  # after it, only first moves are made

    def limit_effort(self) -> None:
        self._last_tick = self._contexts.ticks + _TICKS_TO_SHORTEN

    def run(self, goal: Formula, discrepancies: int) -> Step:
        proof = unwind(self._prove(self._root, goal, discrepancies, inf))
        assert proof is not None, "the first moves prove every valid argument"
        return proof

    def _prove(
        self, context: Context, goal: Formula, discrepancies: int, bound: float
    ) -> Call[Step | None]:
        """The shortest proof that is found of fewer than `bound` lines."""
        if self._contexts.ticks > self._last_tick:
            discrepancies = 0
        best, searched, searched_bound = self._outcomes.get((context, goal)) or _Outcome(
            _immediate(context, goal), -1, 0
        )
        if best is None:
            is_settled = bound <= SHORT or (searched >= discrepancies and searched_bound >= bound)
        else:
            is_settled = best.cost <= SHORT or not discrepancies
            is_settled |= searched >= discrepancies and searched_bound >= min(bound, best.cost)
        if not is_settled:
            self._contexts.ticks += len(context.facts)
            moves = self._moves.towards(context, goal)
            for index, move in enumerate(moves if discrepancies else islice(moves, 1)):
                if index and self._contexts.ticks > self._last_tick:
                    break
                limit = bound if best is None else min(bound, best.cost)
                left = discrepancies - bool(index)
                best = (yield self._make(move, context, goal, left, limit)) or best
            self._outcomes[context, goal] = _Outcome(best, discrepancies, bound)
        return best if best is not None and best.cost < bound else None

    def _make(
        self, move: Move, context: Context, goal: Formula, discrepancies: int, bound: float
    ) -> Call[Step | None]:
        self._count_move()
        is_cut = move.rule == CUT
        # The lines that the move itself writes: its assumptions and its conclusion.
        spent = 0 if is_cut else 1 + sum(each.assumption is not None for each in move.subgoals)
        parts: list[Step] = []
        for subgoal, assumption in move.subgoals:
            if spent >= bound:
                return None
            inner = context if assumption is None else self._contexts.extended(context, assumption)
            part: Step | None = yield self._prove(inner, subgoal, discrepancies, bound - spent)
            if part is None:
                return None
            spent += part.cost
            if assumption is not None and not part.uses(assumption):
                # The assumption was needless, so the other cases are too.
                if subgoal == goal:
                    return part
                if subgoal == FALSUM:
                    return infer(goal, "X", part)
            parts.append(part if assumption is None or is_cut else subproof(assumption, part))
        step = cut(parts[:-1], parts[-1]) if is_cut else infer(goal, move.rule, *parts)
        return step if step.cost < bound else None

    def _count_move(self) -> None:
        self._budget.check()
        self._contexts.ticks += _TICKS_PER_MOVE
        if self._contexts.ticks > _TICKS_TO_FIND:
            raise LimitError("the search for a proof reached its limit of steps")


def _immediate(context: Context, goal: Formula) -> Step | None:
    """A proof that needs no search."""
    known, contradiction = context.facts.get(goal), context.facts.get(FALSUM)
    if contradiction is not None and (known is None or contradiction.cost + 1 < known.cost):
        return infer(goal, "X", contradiction)
    return known
