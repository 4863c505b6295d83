"""Derives a query from its premises the way a person would: one premise at a time.

A premise and the literals known so far force further literals. When that is not enough, the
derivation supposes that the query is false, and then splits into cases. Every inference
records the suppositions that it rests on. Only the user's symbols are ever known or supposed.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.progress import announce, tracked
from cnf.sentence import NamedLiteral, Not, Sentence
from kb.explain.rules import Judges, Places, Verdict
from solvers.budget import Budget

MOST_CASES = 500
_DEEPEST_CASE = 100  # bounds the recursion


class Goal(Enum):
    QUERY = "query"
    FALSE = "false"


@dataclass(frozen=True, eq=False, slots=True)
class Inference:
    """`supposed` implies `conclusion`, by the premise and the earlier inferences."""

    conclusion: NamedLiteral | Goal
    supposed: tuple[NamedLiteral, ...]
    rule: str
    premise: int | None = None
    earlier: tuple[Inference, ...] = ()


Known = dict[str, tuple[bool, Inference]]


def derive(premises: Sequence[Entry], query: Sentence, budget: Budget) -> Inference:
    """The last inference, which concludes the query and supposes nothing."""
    return _Derivation(premises, query, budget).run()


class _Rule:
    """One sentence. Its symbols go by their places in `names`."""

    __slots__ = ("_judge", "names", "shared")

    def __init__(self, sentence: Sentence, judges: Judges) -> None:
        self.names, self._judge = judges.of(sentence)
        self.shared: Places = ()  # A symbol of one sentence alone tells the others nothing.

    def verdict(self, known: Known, forcing: bool = True) -> Verdict:
        names = self.names
        given = [(at, known[names[at]][0]) for at in self.shared if names[at] in known]
        unknown = [at for at in self.shared if names[at] not in known] if forcing else ()
        return self._judge(tuple(given), tuple(unknown))


class _Derivation:
    def __init__(self, premises: Sequence[Entry], query: Sentence, budget: Budget) -> None:
        self._budget, judges = budget, Judges(budget)
        self._rules: list[_Rule] = []
        for entry in tracked(premises, "reading the premises"):
            budget.check()
            self._rules.append(_Rule(entry.sentence, judges))
        self._denial = _Rule(Not(query), judges)
        self._rules.append(self._denial)
        self._users: dict[str, list[int]] = {}
        for place, rule in budget.paced(enumerate(self._rules)):
            for name in rule.names:
                self._users.setdefault(name, []).append(place)
        for rule in budget.paced(self._rules):
            rule.shared = tuple(
                at for at, name in enumerate(rule.names) if len(self._users[name]) > 1
            )
        shared = (name for name, users in budget.paced(self._users.items()) if len(users) > 1)
        self._split_order = sorted(shared, key=lambda name: -len(self._users[name]))
        self._known: Known = {}
        self._against_query: list[NamedLiteral] = []  # what holds whenever the query is false
        self._cases = 0

    def run(self) -> Inference:
        announce("deriving the query", self._known.__len__, len(self._split_order))
        clash, forced = self._denial.verdict({})
        if clash is not None:
            return Inference(Goal.QUERY, (), "tautology")
        self._against_query = [(self._denial.names[at], value) for at, value, _ in forced]
        end = self._propagate(range(len(self._rules)))
        for literal in self._against_query:
            if end is None and literal[0] not in self._known:
                end = self._suppose(literal)
        end = end or self._split(0)
        return (
            end if end.conclusion is Goal.QUERY else self._infer(Goal.QUERY, "contradiction", [end])
        )

    def _split(self, depth: int) -> Inference:
        """Goes on by cases until the query or a contradiction is reached."""
        while True:
            self._cases += 1
            if self._cases > MOST_CASES or depth > _DEEPEST_CASE:
                raise UndecidedError("the derivation has too many cases to show")
            name = next(name for name in self._split_order if name not in self._known)
            first = self._case((name, True), depth)
            if (name, True) not in first.supposed:
                return first
            if first.conclusion is Goal.QUERY:
                second = self._case((name, False), depth)
                if (name, False) not in second.supposed:
                    return second
                return self._infer(Goal.QUERY, "cases", [first, second], discharged=name)
            lemma = self._infer((name, False), "lemma", [first], discharged=name)
            self._known[name] = False, lemma
            if end := self._propagate(self._users[name]):
                return end

    def _case(self, literal: NamedLiteral, depth: int) -> Inference:
        size = len(self._known)
        end = self._suppose(literal) or self._split(depth + 1)
        while len(self._known) > size:
            self._known.popitem()
        return end

    def _suppose(self, literal: NamedLiteral) -> Inference | None:
        self._known[literal[0]] = literal[1], Inference(literal, (literal,), "supposed")
        return self._propagate(self._users[literal[0]])

    def _propagate(self, places: Iterable[int]) -> Inference | None:
        """Apply rules until none forces anything. Short ones go first: they are cheap and clear."""
        waiting = set(places)
        queue = sorted(map(self._rank, self._budget.paced(waiting)))
        while queue:
            place = heapq.heappop(queue)[-1]
            waiting.remove(place)
            rule = self._rules[place]
            self._budget.check()
            clash, forced = rule.verdict(self._known, forcing=rule is not self._denial)
            if clash is not None:
                if rule is self._denial:
                    return self._infer(Goal.QUERY, "forward", self._reasons(rule, clash))
                return self._infer(Goal.FALSE, "forward", self._reasons(rule, clash), place)
            for at, value, causes in self._budget.paced(forced):
                name, reasons = rule.names[at], self._reasons(rule, causes)
                self._known[name] = value, self._infer((name, value), "forward", reasons, place)
                for user in set(self._users[name]) - waiting - {place}:
                    waiting.add(user)
                    heapq.heappush(queue, self._rank(user))
        return None

    def _rank(self, place: int) -> tuple[int, bool, int]:
        rule = self._rules[place]
        return len(rule.shared), rule is not self._denial, place

    def _reasons(self, rule: _Rule, causes: Places) -> list[Inference]:
        return [self._known[rule.names[at]][1] for at in causes]

    def _infer(
        self,
        conclusion: NamedLiteral | Goal,
        rule: str,
        reasons: list[Inference],
        premise: int | None = None,
        discharged: str | None = None,
    ) -> Inference:
        # Where one of these fails the query holds anyway, so the query need not suppose them.
        needless = set(self._against_query) if conclusion is Goal.QUERY else set()
        supposed = dict.fromkeys(
            literal
            for reason in reasons
            for literal in reason.supposed
            if literal[0] != discharged and literal not in needless
        )
        earlier = tuple(reason for reason in reasons if reason.rule != "supposed")
        return Inference(conclusion, tuple(supposed), rule, premise, earlier)
