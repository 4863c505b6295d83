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

import numpy as np

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.sentence import NamedLiteral, Not, Sentence
from kb.engine.snapshot import Snapshot
from kb.questions.backbone import forced_literals
from kb.questions.oracle import Oracle
from solvers.budget import Budget
from solvers.method import DEFAULT_METHOD

MOST_CASES = 500
_DEEPEST_CASE = 100  # bounds the recursion


class Goal(Enum):
    QUERY = "query"
    FALSE = "false"


@dataclass(frozen=True, eq=False)
class Inference:
    """`supposed` implies `conclusion`, by the premise and the earlier inferences."""

    conclusion: NamedLiteral | Goal
    supposed: tuple[NamedLiteral, ...]
    rule: str
    premise: int | None = None
    earlier: tuple[Inference, ...] = ()


def derive(premises: Sequence[Entry], query: Sentence, budget: Budget) -> Inference:
    """The last inference, which concludes the query and supposes nothing."""
    return _Derivation(premises, query, budget).run()


class _Rule:
    """One sentence, in a solver of its own."""

    def __init__(self, sentence: Sentence, budget: Budget) -> None:
        snapshot = Snapshot.of_entries([Entry(sentence)], budget)
        self._oracle = Oracle(snapshot, DEFAULT_METHOD, budget)
        self._variables = snapshot.variables
        self.names = list(self._variables)
        self._by_variable = {number: name for name, number in self._variables.items()}

    def clash(self, literals: Iterable[NamedLiteral]) -> list[str] | None:
        """The symbols among `literals` that make the sentence false, if they do."""
        if self._oracle.satisfiable(self._numbered(literals)):
            return None
        blamed = sorted(map(abs, self._oracle.solver.failed_assumptions()))
        return [self._by_variable[number] for number in blamed]

    def forced(self, literals: list[NamedLiteral], among: list[str]) -> list[NamedLiteral]:
        """Call right after `clash` found none."""
        variables = np.array([self._variables[name] for name in among], np.int32)
        found = forced_literals(self._oracle, variables, self._numbered(literals))
        return [(self._by_variable[abs(number)], number > 0) for number in found]

    def _numbered(self, literals: Iterable[NamedLiteral]) -> list[int]:
        variables = self._variables
        return [variables[name] if value else -variables[name] for name, value in literals]


class _Derivation:
    def __init__(self, premises: Sequence[Entry], query: Sentence, budget: Budget) -> None:
        self._rules = [_Rule(entry.sentence, budget) for entry in premises]
        self._denial = _Rule(Not(query), budget)
        self._rules.append(self._denial)
        self._users: dict[str, list[int]] = {}
        for place, rule in enumerate(self._rules):
            for name in rule.names:
                self._users.setdefault(name, []).append(place)
        # A symbol of one sentence alone tells the others nothing.
        for rule in self._rules:
            rule.names = [name for name in rule.names if len(self._users[name]) > 1]
        shared = (name for name, users in self._users.items() if len(users) > 1)
        self._split_order = sorted(shared, key=lambda name: -len(self._users[name]))
        self._known: dict[str, tuple[bool, Inference]] = {}
        self._against_query: list[NamedLiteral] = []  # what holds whenever the query is false
        self._cases = 0

    def run(self) -> Inference:
        if self._denial.clash([]) is not None:
            return Inference(Goal.QUERY, (), "tautology")
        self._against_query = self._denial.forced([], self._denial.names)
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
        queue = sorted(map(self._rank, waiting))
        while queue:
            place = heapq.heappop(queue)[-1]
            waiting.remove(place)
            rule = self._rules[place]
            given = [(name, self._known[name][0]) for name in rule.names if name in self._known]
            if (blamed := rule.clash(given)) is not None:
                if rule is self._denial:
                    return self._infer(Goal.QUERY, "forward", self._reasons(blamed))
                return self._infer(Goal.FALSE, "forward", self._reasons(blamed), place)
            unknown = [name for name in rule.names if name not in self._known]
            for name, value in [] if rule is self._denial else rule.forced(given, unknown):
                causes = [
                    each for each in rule.clash([*given, (name, not value)]) or () if each != name
                ]
                self._known[name] = (
                    value,
                    self._infer((name, value), "forward", self._reasons(causes), place),
                )
                for user in set(self._users[name]) - waiting - {place}:
                    waiting.add(user)
                    heapq.heappush(queue, self._rank(user))
        return None

    def _rank(self, place: int) -> tuple[int, bool, int]:
        rule = self._rules[place]
        return len(rule.names), rule is not self._denial, place

    def _reasons(self, names: list[str]) -> list[Inference]:
        return [self._known[name][1] for name in names]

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
