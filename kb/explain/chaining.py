"""Forward and backward chaining, as in chapter 7 of Russell and Norvig.

A Horn clause with no positive literal is taken as a rule that concludes false.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from cnf.entry import Entry
from cnf.errors import ArgumentError, LimitError, printable, shorten
from cnf.rewriting.junctions import conjuncts, disjuncts, signed
from cnf.rewriting.normal_forms import clauses_of
from cnf.sentence import FALSE, TRUE, And, Implies, Not, Sentence, Symbol
from cnf.support.trampoline import Call, unwind
from kb.explain.rule_names import rule_name
from kb.questions.mus import extract_mus
from kb.results.explanation import Attempt, Explanation, Pop, Step
from solvers.budget import Budget
from solvers.method import Method

_AGENDA_KEPT = 8


@dataclass(eq=False, slots=True)
class HornRule:
    body: tuple[Sentence, ...]
    head: Sentence
    entry: Entry
    index: int  # of the entry
    is_whole: bool  # the entry has no other clause

    @property
    def sentence(self) -> Sentence:
        return Implies(And(self.body), self.head) if self.body else self.head


Proofs = dict[Sentence, HornRule]  # each after those that it needs


def goals_of(query: Sentence, style: str) -> list[Sentence]:
    parts = [part for part in conjuncts(query) if part != (TRUE, True)]
    if all(positive and (type(part) is Symbol or part == FALSE) for part, positive in parts):
        return [part for part, _ in parts]
    raise ArgumentError(
        f"{style} chaining proves a symbol or a conjunction of symbols, not "
        f"{shorten(str(query))}: tell or assume a condition first, or use resolution"
    )


def horn_rules(entries: Iterable[Entry], style: str, budget: Budget) -> list[HornRule]:
    rules = []
    for index, entry in enumerate(entries):
        budget.check()
        clauses = [disjuncts(entry.sentence)]
        try:
            if any(type(part) is not Symbol for part, _ in clauses[0]):
                clauses = [list(map(signed, each)) for each in clauses_of(entry.sentence)]
        except LimitError:
            raise _not_horn(entry, style, "has too many clauses") from None
        for clause in clauses:
            body = dict.fromkeys(part for part, positive in clause if not positive)
            heads = list(dict.fromkeys(part for part, positive in clause if positive))
            if any(head in body for head in heads) and len(heads) > 1:
                continue
            if len(heads) > 1:
                both = " and ".join(shorten(str(head), 40) for head in heads[:2])
                raise _not_horn(
                    entry, style, f"is not Horn: one clause of it has both {both} unnegated"
                )
            rules.append(
                HornRule(tuple(body), heads[0] if heads else FALSE, entry, index, len(clauses) == 1)
            )
    return rules


def _not_horn(entry: Entry, style: str, fault: str) -> ArgumentError:
    location = f" ({printable(str(entry.source))})" if entry.source else ""
    return ArgumentError(
        f"{style} chaining needs Horn clauses, and {shorten(str(entry), 200)}{location} {fault}. "
        "Resolution takes any sentence"
    )


def explain(
    explanation: Explanation,
    rules: list[HornRule],
    goals: list[Sentence],
    method: Method,
    budget: Budget,
) -> Explanation:
    proofs: Proofs = {}
    if explanation.method == "forward":
        explanation = replace(explanation, agenda=_forward(rules, goals, proofs, budget))
    else:
        explanation = replace(explanation, goals=_Backward(rules, proofs, budget).run(goals))
    proved: list[Sentence] = goals if all(goal in proofs for goal in goals) else [FALSE]
    if all(goal in proofs for goal in proved) != explanation.entailed:
        raise AssertionError("chaining and the solver disagree")
    if not explanation.entailed:
        return explanation
    needed = set(proved)
    for head, rule in budget.paced(reversed(proofs.items())):
        if head in needed:
            needed.update(rule.body)
    used = [rule for head, rule in proofs.items() if head in needed]
    query = explanation.answer.query
    premises = list({each.index: each.entry for each in sorted(used, key=_entry_index)}.values())
    # With one rule for each symbol, every rule is needed.
    is_minimal = proved is goals and all(rule.is_whole for rule in used)
    if not is_minimal:
        is_minimal = len(premises) == len(extract_mus(premises, Not(query), method, budget))
    steps = _steps(used, proved, query, budget)
    return replace(explanation, premises=premises, steps=steps, minimal=is_minimal)


def _entry_index(rule: HornRule) -> int:
    return rule.index


def _forward(
    rules: list[HornRule], goals: list[Sentence], proofs: Proofs, budget: Budget
) -> tuple[Pop, ...]:
    """Each rule counts the symbols that it still waits for, so the time is linear."""
    count = {rule: len(rule.body) for rule in rules}
    waiting_for: dict[Sentence, list[HornRule]] = defaultdict(list)
    for rule in budget.paced(rules):
        for symbol in rule.body:
            waiting_for[symbol].append(rule)
    agenda: list[Sentence] = []  # the symbols already taken stay at its front
    pops: list[Pop] = []

    def fire(symbol: Sentence | None, ready: Sequence[HornRule]) -> None:
        agenda.extend(rule.head for rule in ready if proofs.setdefault(rule.head, rule) is rule)
        fired, taken = tuple(rule.sentence for rule in ready if rule.body), len(pops)
        pops.append(
            Pop(symbol, fired, tuple(agenda[taken : taken + _AGENDA_KEPT]), len(agenda) - taken)
        )

    fire(None, [rule for rule in rules if not rule.body])
    wanted = set(goals)
    while wanted and len(pops) <= len(agenda):
        budget.check()
        symbol = agenda[len(pops) - 1]
        if symbol == FALSE:
            wanted.clear()
        wanted.discard(symbol)
        users = waiting_for[symbol] if wanted else []
        for rule in users:
            count[rule] -= 1
        fire(symbol, [rule for rule in users if not count[rule]])
    return tuple(pops)


class _Backward:
    """A failure may rest on a goal that is still open. It is forgotten if that goal is proved."""

    def __init__(self, rules: list[HornRule], proofs: Proofs, budget: Budget) -> None:
        self._proofs, self._budget = proofs, budget
        self._rules: dict[Sentence, list[HornRule]] = defaultdict(list)
        for rule in sorted(rules, key=lambda rule: bool(rule.body)):
            self._rules[rule.head].append(rule)
        self._open: dict[Sentence, bool] = {}  # whether each has been met again below itself
        self._failed: dict[Sentence, None] = {}
        self._tree: list[Attempt] = []

    def run(self, goals: list[Sentence]) -> tuple[Attempt, ...]:
        if not all(unwind(self._prove(goal)) for goal in goals) and self._rules.get(FALSE):
            unwind(self._prove(FALSE))
        return tuple(self._tree)

    def _prove(self, goal: Sentence) -> Call[bool]:
        self._budget.check()
        tree, depth = self._tree, len(self._open)
        if outcome := self._settled(goal):
            tree.append(Attempt(depth, goal, None, outcome))
            return goal in self._proofs
        self._open[goal], failures = False, len(self._failed)
        for rule in self._rules[goal]:
            line = len(tree)
            tree.append(Attempt(depth, goal, rule.sentence, "failed"))
            for symbol in rule.body:
                if not (yield self._prove(symbol)):
                    break
            else:
                self._proofs[goal] = rule
                tree[line] = tree[line]._replace(outcome="proved")
                break
        was_met_again = self._open.pop(goal)
        if goal not in self._proofs:
            self._failed[goal] = None
        while was_met_again and goal in self._proofs and len(self._failed) > failures:
            self._failed.popitem()
        return goal in self._proofs

    def _settled(self, goal: Sentence) -> str | None:
        rules = self._rules[goal]
        if not rules:
            return "no rule"
        if not rules[0].body:
            self._proofs[goal] = rules[0]
            return "fact"
        if goal in self._open:
            self._open[goal] = True
            return "cycle"
        if goal in self._proofs:
            return "proved before"
        return "failed before" if goal in self._failed else None


def _steps(
    used: list[HornRule], proved: list[Sentence], query: Sentence, budget: Budget
) -> list[Step]:
    steps: list[Step] = []
    grounds: dict[Sentence, HornRule | Step] = {}

    def add(sentence: Sentence, rule: str, cited: list[HornRule | Step]) -> Step:
        told = sorted((each for each in cited if isinstance(each, HornRule)), key=_entry_index)
        earlier = {each.number: each for each in cited if isinstance(each, Step)}
        entries = tuple({each.index: each.entry for each in told}.values())
        grounds_cited: list[Entry | Step] = [*entries, *earlier.values()]
        steps.append(
            Step(
                len(steps) + 1,
                sentence,
                rule,
                entries,
                tuple(map(earlier.__getitem__, sorted(earlier))),
                name=rule_name([each.sentence for each in grounds_cited], sentence),
            )
        )
        return steps[-1]

    for rule in budget.paced(used):
        is_stated = rule.entry.sentence == rule.head
        grounds[rule.head] = (
            rule
            if is_stated
            else add(rule.head, "forward", [rule, *map(grounds.__getitem__, rule.body)])
        )
    if not steps or steps[-1].sentence != query:
        kind = "contradiction" if proved == [FALSE] else "forward" if proved else "tautology"
        add(query, kind, list(map(grounds.__getitem__, proved)))
    return steps
