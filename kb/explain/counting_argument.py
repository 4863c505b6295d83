"""Derives a query by ordinary steps that fix literals, and then a step that adds inequalities."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.errors import UndecidedError
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import Not, Sentence, Symbol
from kb.explain.addition import add_up
from kb.explain.derivation import Derivation, Goal, Inference, Known, Rule, in_order, infer
from kb.explain.inequalities import Inequalities, sums_in
from kb.explain.propagators import Propagators
from solvers.budget import Budget

_MOST_CASES = 6


def derive_by_adding(
    premises: Sequence[Sentence], query: Sentence, budget: Budget
) -> Inference | None:
    """The last inference, or None if no derivation with such a step is found."""
    sentences = [*premises, Not(query)]
    has_sum = [bool(sums_in(each)) for each in budget.paced(sentences)]
    if not any(has_sum) and not Inequalities(sentences, {}, budget).has_groups:
        return None
    try:
        end = _Adder(sentences, budget).derive(has_sum)
    except UndecidedError:
        budget.check()
        return None
    if not any(each.addends for each in in_order(end, budget)):
        return None
    return end if end.conclusion is Goal.QUERY else infer(Goal.QUERY, "contradiction", [end])


class _Adder:
    """The last sentence is the negated query."""

    def __init__(self, sentences: list[Sentence], budget: Budget) -> None:
        self._sentences, self._budget = sentences, budget
        self._propagators = Propagators(budget)
        self._known: Known = {}

    def derive(self, has_sum: list[bool]) -> Inference:
        """At first the sums force no literals, so that they are added with their own numbers."""
        rules = [self._rule(index) for index, each in enumerate(has_sum) if not each]
        plain = Derivation(rules, self._known, 0, self._budget)
        end = plain.propagate(range(len(rules)))
        for part, value in conjuncts(self._sentences[-1]):
            if end is None and type(part) is Symbol and part.name not in self._known:
                end = plain.suppose((part.name, value), 0)[1]
        if end := end or self._add_up():
            return end
        rules = rules + [self._rule(index) for index, each in enumerate(has_sum) if each]
        most_cases = _MOST_CASES if any(has_sum) else 0
        whole = Derivation(rules, self._known, most_cases, self._budget, self._add_up)
        whole.forget_private_symbols()
        return whole.propagate(range(len(rules))) or whole.split(1)

    def _premise(self, index: int) -> int | None:
        return index if index < len(self._sentences) - 1 else None

    def _rule(self, index: int) -> Rule:
        self._budget.check()
        return Rule(*self._propagators.of(self._sentences[index]), self._premise(index))

    def _add_up(self) -> Inference | None:
        values = {name: value for name, (value, _) in self._known.items()}
        found = add_up(self._sentences, values, self._budget)
        if found is None:
            return None
        goal, addends = Goal.FALSE, []
        for addend, sources in found.addends:
            premises = tuple(each for each in sources if self._premise(each) is not None)
            is_denial = premises != sources
            goal = Goal.QUERY if is_denial else goal
            addends.append((addend._replace(origin="denial") if is_denial else addend, premises))
        inference = infer(goal, "sum", [self._known[name][1] for name in found.names])
        inference.addends = tuple(addends)
        return inference
