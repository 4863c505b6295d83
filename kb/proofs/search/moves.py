"""The ways to work back from a goal, in the order in which a person tries them.

The first move alone is a complete strategy. It takes the goal apart by an introduction rule, or
splits a disjunction, or else starts an indirect proof. For a contradiction it assumes an undecided
operand of a fact, which is the branching rule of KE. So each first move makes the goal smaller or
decides a subformula, and leaves only goals that follow.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cnf.sentence import And, Iff, Implies, Not, Or, Symbol
from kb.proofs.search.contexts import Context
from kb.proofs.search.formulas import FALSUM, Formula, Formulas
from kb.proofs.search.steps import CUT
from kb.proofs.search.tables import Tables

# A proof of up to this many lines is not worth a search for a shorter one.
SHORT = 2


class Subgoal(NamedTuple):
    goal: Formula
    assumption: Formula | None = None  # of a subproof, or in a cut the lemma


class Move(NamedTuple):
    rule: str
    subgoals: tuple[Subgoal, ...]


class Moves:
    def __init__(self, formulas: Formulas, tables: Tables, basic: bool) -> None:
        self._kinds, self._operands = formulas.kinds, formulas.operands
        self._mentions, self._symbols = formulas.mentions, formulas.symbols()
        self._not, self._follows, self._basic = formulas.negation, tables.follows, basic

    def towards(self, context: Context, goal: Formula) -> Iterator[Move]:
        is_consistent = bool(context.rows)
        # From inconsistent hypotheses both disjuncts follow, which is no reason to choose one.
        if is_consistent or self._kinds[goal] is not Or:
            yield from self._introductions(context, goal)
        facts = [each for each in context.facts if each not in context.composed]
        undecided = self._to_split(context, facts)
        for fact, (left, right) in undecided:
            if self._kinds[fact] is Or:
                yield Move("vE", (Subgoal(fact), Subgoal(goal, left), Subgoal(goal, right)))
        if goal == FALSUM:
            for _, (left, _) in undecided:
                yield _lemma(self._not(left), goal)
        else:
            yield Move("IP", (Subgoal(FALSUM, self._not(goal)),))
        if not is_consistent and self._kinds[goal] is Or:
            yield from self._introductions(context, goal)
        for fact in facts:
            for lemma in self._minor_premises(fact):
                known = context.facts.get(lemma)
                is_new = lemma != goal and (known is None or known.cost > SHORT)
                if is_new and self._follows(context.rows, lemma):
                    yield _lemma(lemma, goal)
        if not self._basic:
            sides = [each for _, operands in undecided for each in operands]
            for case in dict.fromkeys(map(self._unnegated, [*self._parts(goal), *sides])):
                if not self._is_decided(context, case):
                    yield Move("LEM", (Subgoal(goal, case), Subgoal(goal, self._not(case))))

    def _introductions(self, context: Context, goal: Formula) -> Iterator[Move]:
        kind, operands = self._kinds[goal], self._operands[goal]
        if kind is Not:
            yield Move("~I", (Subgoal(FALSUM, operands[0]),))
        elif kind is And:
            yield Move("&I", tuple(map(Subgoal, operands)))
        elif kind is Implies:
            yield Move("->I", (Subgoal(operands[1], operands[0]),))
        elif kind is Iff:
            yield Move("<->I", (Subgoal(operands[1], operands[0]), Subgoal(*operands)))
        elif kind is Or:
            for side in operands:
                if self._follows(context.rows, side):
                    yield Move("vI", (Subgoal(side),))

    def _to_split(
        self, context: Context, facts: list[Formula]
    ) -> list[tuple[Formula, tuple[Formula, ...]]]:
        """Facts with their operands. Those with the fewest undecided symbols close soonest."""
        found = [(fact, parts) for fact in facts if (parts := self._undecided(context, fact))]
        if len(found) > 1:
            free = sum(1 << each for each in self._symbols if not self._is_decided(context, each))
            found.sort(key=lambda each: (self._mentions[each[0]] & free).bit_count())
        return found

    def _undecided(self, context: Context, fact: Formula) -> tuple[Formula, ...]:
        """The operands of a fact that can be true in several ways, if neither is decided."""
        kind, operands = self._kinds[fact], self._operands[fact]
        if kind is Not and self._kinds[operands[0]] in (And, Iff):
            operands = self._operands[operands[0]]
        elif kind not in (Or, Implies, Iff):
            return ()
        left, right = operands
        is_decided = self._is_decided(context, left) or self._is_decided(context, right)
        return () if is_decided else operands

    def _is_decided(self, context: Context, formula: Formula) -> bool:
        return formula in context.facts or self._not(formula) in context.facts

    def _minor_premises(self, fact: Formula) -> tuple[Formula, ...]:
        """What would let an elimination rule use the fact."""
        kind, operands = self._kinds[fact], self._operands[fact]
        if kind is Implies:
            return operands[0], self._not(operands[1])
        if kind is Or:
            return tuple(map(self._not, operands))
        if kind is Iff:
            return operands + tuple(map(self._not, operands))
        return operands if kind is Not and self._kinds[operands[0]] is not Symbol else ()

    def _parts(self, goal: Formula) -> list[Formula]:
        """The operands of a disjunction, and theirs."""
        sides = self._operands[goal] if self._kinds[goal] is Or else ()
        return [*sides, *(each for side in sides for each in self._operands[side])]

    def _unnegated(self, formula: Formula) -> Formula:
        return self._operands[formula][0] if self._kinds[formula] is Not else formula


def _lemma(lemma: Formula, goal: Formula) -> Move:
    return Move(CUT, (Subgoal(lemma), Subgoal(goal, lemma)))
