"""What follows from some hypotheses by the rules that need no search, each by its cheapest proof.

This is Dijkstra's algorithm as Knuth (1977) extended it to rules with several premises.
"""

from __future__ import annotations

from heapq import heappop, heappush

from kb.proofs.search.formulas import FALSUM, Formula
from kb.proofs.search.rules import Rule, Rules
from kb.proofs.search.steps import Step, cut, given
from kb.proofs.search.tables import Tables

_COPIES_PER_TICK = 16


class Context:
    """`facts` is closed under the rules, unless it has a contradiction."""

    __slots__ = ("composed", "facts", "hypotheses", "rows")

    def __init__(
        self, hypotheses: int, rows: int, facts: dict[Formula, Step], composed: set[Formula]
    ) -> None:
        self.hypotheses = hypotheses  # a bit for each
        self.rows = rows  # of the truth table, in which they are all true
        self.facts = facts
        self.composed = composed  # the facts that were proved from their operands


class Contexts:
    """Makes the context of each set of hypotheses once. `ticks` counts the work."""

    def __init__(self, rules: Rules, tables: Tables) -> None:
        self._rules, self._tables = rules.by_premise, tables
        self.empty = Context(0, tables.every_row, {}, set())
        self._made = {0: self.empty}
        self.ticks = 0

    def extended(self, context: Context, *added: Formula) -> Context:
        hypotheses = context.hypotheses
        for formula in added:
            hypotheses |= 1 << formula
        if hypotheses not in self._made:
            rows = context.rows
            for formula in added:
                rows = self._tables.restricted(rows, formula)
            made = Context(hypotheses, rows, context.facts.copy(), context.composed.copy())
            self.ticks += len(made.facts) // _COPIES_PER_TICK
            self._close(made, added)
            self._made[hypotheses] = made
        return self._made[hypotheses]

    def _close(self, context: Context, added: tuple[Formula, ...]) -> None:
        facts = context.facts
        queue: list[tuple[int, int, Formula, Rule | None]]
        queue = [(0, index - len(added), formula, None) for index, formula in enumerate(added)]
        while queue:
            cost, _, formula, reason = heappop(queue)
            if formula in facts and facts[formula].cost <= cost:
                continue
            if reason is None:
                facts[formula] = given(formula)
            else:
                facts[formula] = cut([facts[each] for each in reason.premises], reason.proof)
            if reason is not None and reason.composes:
                context.composed.add(formula)
            else:
                context.composed.discard(formula)
            if formula == FALSUM:
                return
            for rule in self._rules.get(formula, ()):
                self.ticks += 1
                cost, conclusion = rule.proof.cost, rule.proof.formula
                for premise in rule.premises:
                    if premise not in facts:
                        break
                    cost += facts[premise].cost
                else:
                    if conclusion not in facts or cost < facts[conclusion].cost:
                        heappush(queue, (cost, self.ticks, conclusion, rule))
