"""Derives a query from its premises the way a person would: one premise at a time.

A premise and the literals known so far force further literals. When that is not enough, the
derivation supposes that the query is false, and then splits into cases. Every inference
records the suppositions that it rests on. Only the user's symbols are ever known or supposed.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice
from math import prod

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import NamedLiteral, Not, Sentence, Symbol
from cnf.support.progress import announce, tracked
from kb.explain.propagators import Indices, Propagation, Propagator, Propagators
from kb.results.explanation.data import Addend
from solvers.budget import Budget

MOST_CASES = 500
DEEPEST_CASE = 100  # bounds the recursion
_LOOKAHEAD_SYMBOLS = 40  # symbols, for one split
_LOOKAHEAD_BUDGET = 20_000  # literals, in one derivation


class Goal(Enum):
    QUERY = "query"
    FALSE = "false"


@dataclass(eq=False, slots=True)
class Inference:
    """What is `supposed` implies the conclusion, by the premise and the earlier inferences."""

    conclusion: NamedLiteral | Goal | Sentence
    supposed: tuple[Inference, ...]
    rule: str
    premise: int | None = None
    earlier: tuple[Inference, ...] = ()
    closes: tuple[Inference, ...] = ()  # the suppositions that end here
    depth: int = 0  # of a supposition; 0 for those that hold whenever the query is false
    part: Sentence | None = None  # the conjunct of the premise that is used
    addends: tuple[tuple[Addend, tuple[int, ...]], ...] = ()  # of a sum, each with its premises


Known = dict[str, tuple[bool, Inference]]


def infer(
    conclusion: NamedLiteral | Goal | Sentence,
    rule: str,
    earlier: Sequence[Inference],
    premise: int | None = None,
    closes: tuple[Inference, ...] = (),
) -> Inference:
    supposed = suppositions_of(earlier, closes)
    return Inference(conclusion, supposed, rule, premise, tuple(earlier), closes)


def suppositions_of(
    earlier: Sequence[Inference], closed: tuple[Inference, ...]
) -> tuple[Inference, ...]:
    return tuple({each: None for one in earlier for each in one.supposed if each not in closed})


def supposition(said: NamedLiteral | Sentence, depth: int) -> Inference:
    made = Inference(said, (), "supposed", depth=depth)
    made.supposed = (made,)
    return made


def in_order(last: Inference, budget: Budget) -> Iterator[Inference]:
    """Each inference after those it rests on."""
    seen = {last}
    stack = [(last, iter(last.earlier))]
    while stack:
        budget.check()
        for each in stack[-1][1]:
            if each not in seen:
                seen.add(each)
                stack.append((each, iter(each.earlier)))
                break
        else:
            yield stack.pop()[0]


class Rule:
    """One sentence: a premise or a part of it, or else the negated query."""

    __slots__ = ("_propagator", "names", "part", "premise", "shared")

    def __init__(
        self,
        names: list[str],
        propagator: Propagator,
        premise: int | None,
        part: Sentence | None = None,
    ) -> None:
        self.names, self._propagator, self.premise, self.part = names, propagator, premise, part
        self.shared: Indices = tuple(range(len(names)))  # the symbols that propagation tracks

    def propagate(self, known: Known, forcing: bool = True) -> Propagation:
        names = self.names
        given = [(index, known[names[index]][0]) for index in self.shared if names[index] in known]
        unknown = [index for index in self.shared if names[index] not in known] if forcing else ()
        return self._propagator(tuple(given), tuple(unknown))


def derive(
    premises: Sequence[Entry], query: Sentence, budget: Budget, may_split: bool = True
) -> Inference:
    """The last inference. It concludes the query, and supposes at most that the query is false."""
    propagators = Propagators(budget)
    rules = []
    for index, entry in enumerate(tracked(premises, "reading the premises")):
        budget.check()
        rules.append(Rule(*propagators.of(entry.sentence), index))
    negated_query = Rule(*propagators.of(Not(query)), None)
    derivation = Derivation([*rules, negated_query], {}, MOST_CASES if may_split else 0, budget)
    derivation.forget_private_symbols()
    if negated_query.propagate({}, forcing=False).conflict is not None:
        return Inference(Goal.QUERY, (), "tautology")
    end = derivation.propagate(range(len(rules) + 1))
    for part, value in conjuncts(query, False):
        if end is None and type(part) is Symbol and derivation.is_open(part.name):
            end = derivation.suppose((part.name, value), 0)[1]
    end = end or derivation.split(1)
    return end if end.conclusion is Goal.QUERY else infer(Goal.QUERY, "contradiction", [end])


class Derivation:
    """`add_up` is tried before each split, and may end the case by adding inequalities."""

    def __init__(
        self,
        rules: list[Rule],
        known: Known,
        most_cases: int,
        budget: Budget,
        add_up: Callable[[], Inference | None] | None = None,
    ) -> None:
        self._add_up = add_up
        self._rules, self.known, self._budget = rules, known, budget
        self._cases_left, self._lookahead_left = most_cases, _LOOKAHEAD_BUDGET
        self._users: dict[str, list[int]] = {}
        for index, rule in budget.paced(enumerate(rules)):
            for name in rule.names:
                self._users.setdefault(name, []).append(index)
        self.split_order = sorted(self._users, key=lambda name: -len(self._users[name]))

    def forget_private_symbols(self) -> None:
        """Ignores symbols that occur in one sentence only. This needs complete propagators."""
        users = self._users
        for rule in self._budget.paced(self._rules):
            rule.shared = tuple(
                index for index, name in enumerate(rule.names) if len(users[name]) > 1
            )
        self.split_order = [name for name in self.split_order if len(users[name]) > 1]
        announce("deriving the query", self.known.__len__, len(self.split_order))

    def is_open(self, name: str) -> bool:
        return name not in self.known and len(self._users[name]) > 1

    def split(self, depth: int, first_case: int = 1) -> Inference:
        """Splits into cases until the query or a contradiction is reached."""
        while True:
            if self._add_up and (end := self._add_up()):
                return end
            self._cases_left -= 1
            if self._cases_left < 0 or depth - first_case > DEEPEST_CASE:
                raise UndecidedError("the derivation has too many cases to show")
            name, value = self._best_case()
            case, first = self.case((name, value), depth, first_case)
            if case not in first.supposed:
                return first
            if first.conclusion is Goal.QUERY:
                other, second = self.case((name, not value), depth, first_case)
                if other not in second.supposed:
                    return second
                return infer(Goal.QUERY, "cases", [first, second], closes=(case, other))
            lemma = infer((name, not value), "lemma", [first], closes=(case,))
            self.known[name] = not value, lemma
            if end := self.propagate(self._users[name]):
                return end

    def _best_case(self) -> NamedLiteral:
        """Looks ahead at the most frequent symbols, for one whose two values both force many."""
        unknown = (name for name in self.split_order if name not in self.known)
        names = list(islice(unknown, _LOOKAHEAD_SYMBOLS if self._lookahead_left > 0 else 1))
        if len(names) == 1:
            return names[0], True
        reach = {name: [self._reach((name, value)) for value in (False, True)] for name in names}
        best = max(names, key=lambda name: prod(reach[name]))
        # A person would suppose that something is so, unless the opposite fails at once.
        if_false, if_true = reach[best]
        only_false_fails = if_false == len(self._users) and if_true < if_false
        return best, not only_false_fails

    def _reach(self, literal: NamedLiteral) -> int:
        size = len(self.known)
        end = self.suppose(literal, 1)[1]
        gain = len(self.known) - size
        self._lookahead_left -= gain
        self._forget_after(size)
        return min(gain, len(self._users) - 1) if end is None else len(self._users)

    def _forget_after(self, size: int) -> None:
        while len(self.known) > size:
            self.known.popitem()

    def case(
        self, literal: NamedLiteral, depth: int, first_case: int
    ) -> tuple[Inference, Inference]:
        """The supposition, and the inference that ends its case."""
        size = len(self.known)
        case, end = self.suppose(literal, depth)
        end = end or self.split(depth + 1, first_case)
        self._forget_after(size)
        return case, end

    def suppose(self, literal: NamedLiteral, depth: int) -> tuple[Inference, Inference | None]:
        case = supposition(literal, depth)
        self.known[literal[0]] = literal[1], case
        return case, self.propagate(self._users.get(literal[0], ()))

    def propagate(self, indices: Iterable[int]) -> Inference | None:
        """Apply rules until none forces anything. Short ones go first: they are cheap and clear."""
        waiting = set(indices)
        queue = sorted(map(self._rank, self._budget.paced(waiting)))
        while queue:
            index = heapq.heappop(queue)[-1]
            waiting.remove(index)
            rule = self._rules[index]
            self._budget.check()
            conflict, forced = rule.propagate(self.known, forcing=rule.premise is not None)
            if conflict is not None:
                return self._infer_by(
                    rule, Goal.QUERY if rule.premise is None else Goal.FALSE, conflict
                )
            # The propagator of a conjunct is incomplete, so it may force more when run again.
            finished = {index} if rule.part is None else set()
            for symbol, value, causes in self._budget.paced(forced):
                name = rule.names[symbol]
                self.known[name] = value, self._infer_by(rule, (name, value), causes)
                for user in set(self._users[name]) - waiting - finished:
                    waiting.add(user)
                    heapq.heappush(queue, self._rank(user))
        return None

    def _rank(self, index: int) -> tuple[int, bool, int]:
        rule = self._rules[index]
        return len(rule.shared), rule.premise is not None, index

    def _infer_by(self, rule: Rule, conclusion: NamedLiteral | Goal, causes: Indices) -> Inference:
        reasons = [self.known[rule.names[index]][1] for index in causes]
        inference = infer(conclusion, "forward", reasons, rule.premise)
        inference.part = rule.part
        return inference
