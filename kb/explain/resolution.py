"""A refutation by resolution: the premises and the negated query as clauses, to the empty one.

Trying every pair, as the textbook does, makes far too many resolvents. A search with clause
learning makes only those that a conflict needs.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cnf.entry import Entry
from cnf.errors import LimitError, UndecidedError
from cnf.rewriting.junctions import signed
from cnf.rewriting.normal_forms import clauses_of
from cnf.sentence import Not, Or, Sentence, Symbol, literal_sentence
from cnf.support.progress import announce
from kb.explain.derivation import derive, in_order
from kb.results.explanation import Step
from solvers.budget import Budget

MOST_LITERALS = 2_000_000  # in all resolvents


@dataclass(eq=False, slots=True)
class _Clause:
    literals: tuple[int, ...]
    number: int  # parents have lower ones
    origin: Entry | None = None
    parents: tuple[_Clause, ...] = ()
    pivot: int = 0


def refutation(premises: Sequence[Entry], query: Sentence, budget: Budget) -> list[Step]:
    variables: dict[Sentence, int] = {}
    clauses: list[_Clause] = []
    for origin, literals in _clauses(premises, query, budget):
        numbers = (
            variables.setdefault(symbol, len(variables) + 1) * (1 if sign else -1)
            for symbol, sign in map(signed, literals)
        )
        clauses.append(_Clause(tuple(numbers), len(clauses), origin))
    used, pending = set(), [_Search(clauses, budget).refute()]
    while pending:
        if (clause := pending.pop()) not in used:
            used.add(clause)
            pending += clause.parents
    symbols = [each for each in variables if isinstance(each, Symbol)]
    steps: dict[_Clause, Step] = {}
    for clause in budget.paced(sorted(used, key=lambda each: each.number)):
        steps[clause] = Step(
            len(steps) + 1,
            Or(symbols[one - 1] if one > 0 else Not(symbols[-one - 1]) for one in clause.literals),
            "resolution" if clause.parents else "clause" if clause.origin else "denial",
            (clause.origin,) if clause.origin else (),
            tuple(sorted(map(steps.__getitem__, clause.parents), key=lambda each: each.number)),
            symbols[clause.pivot - 1] if clause.pivot else None,
        )
    return list(steps.values())


def _clauses(
    premises: Sequence[Entry], query: Sentence, budget: Budget
) -> list[tuple[Entry | None, list[Sentence]]]:
    clauses = []
    try:
        for origin in [*premises, None]:
            budget.check()
            sentence = origin.sentence if origin else Not(query)
            clauses += [(origin, each) for each in clauses_of(sentence)]
    except LimitError:
        return list(_clauses_in_use(premises, query, budget))
    return clauses


def _clauses_in_use(
    premises: Sequence[Entry], query: Sentence, budget: Budget
) -> Iterator[tuple[Entry | None, list[Sentence]]]:
    """Where a CNF is too large to make: the clauses that a derivation draws from each sentence."""
    for inference in in_order(derive(premises, query, budget), budget):
        said = inference.conclusion
        is_from_query = inference.rule == "supposed" and not inference.depth
        if is_from_query or inference.rule in ("forward", "tautology"):
            causes = (each.conclusion for each in inference.earlier)
            literals = [(each[0], not each[1]) for each in causes if isinstance(each, tuple)]
            literals += [said] if isinstance(said, tuple) else []
            origin = None if inference.premise is None else premises[inference.premise]
            yield origin, list(map(literal_sentence, literals))


class _Search:
    def __init__(self, clauses: list[_Clause], budget: Budget) -> None:
        self._budget, self._made, self._literals_left = budget, len(clauses), MOST_LITERALS
        self._occurrences: dict[int, list[_Clause]] = defaultdict(list)
        self._reasons: dict[int, _Clause | None] = {}  # the trail; a fact's reason is a unit
        self._levels: dict[int, int] = {}
        self._level = 0
        self._activity: Counter[int] = Counter()
        self._to_visit = sorted(clauses, key=lambda each: -len(each.literals))
        for clause in clauses:
            self._index(clause)
        announce("resolvents made", lambda: self._made)

    def refute(self) -> _Clause:
        while True:
            conflict = self._propagate()
            if conflict is None:
                free = (one for one in self._activity if not self._is_assigned(one))
                self._level += 1
                self._assign(max(free, key=self._activity.__getitem__), None)
            elif self._level:
                self._learn(conflict)
            else:
                return self._without_facts(conflict)

    def _propagate(self) -> _Clause | None:
        while self._to_visit:
            self._budget.check()
            clause = self._to_visit.pop()
            left = []
            for literal in clause.literals:
                if -literal not in self._reasons:
                    left.append(literal)
                    if len(left) > 1:
                        break
            if not left:
                return clause
            if len(left) == 1 and left[0] not in self._reasons:
                self._assign(left[0], clause if self._level else self._without_facts(clause))
        return None

    def _learn(self, clause: _Clause) -> None:
        """Resolves back to the first unique implication point, and jumps to where it is forced."""
        while sum(self._levels[-one] == self._level for one in clause.literals) > 1:
            literal, reason = self._reasons.popitem()
            if reason and -literal in clause.literals:
                clause = self._resolved(clause, reason, literal)
        levels = sorted(self._levels[-one] for one in clause.literals)
        self._level = levels[-2] if len(levels) > 1 else 0
        while self._reasons and self._levels[next(reversed(self._reasons))] > self._level:
            self._reasons.popitem()
        self._to_visit = [self._without_facts(clause)]
        self._index(self._to_visit[0])

    def _without_facts(self, clause: _Clause) -> _Clause:
        for literal in clause.literals:
            unit = self._reasons.get(-literal)
            if unit and not self._levels[-literal]:
                clause = self._resolved(clause, unit, literal)
        return clause

    def _resolved(self, one: _Clause, other: _Clause, pivot: int) -> _Clause:
        both = dict.fromkeys(one.literals + other.literals)
        del both[pivot], both[-pivot]
        self._made += 1
        self._literals_left -= len(both) + 10
        if self._literals_left < 0:
            raise UndecidedError("the refutation is too long to show")
        return _Clause(tuple(both), self._made, None, (one, other), abs(pivot))

    def _index(self, clause: _Clause) -> None:
        self._activity.update(map(abs, clause.literals))
        for literal in clause.literals:
            self._occurrences[literal].append(clause)

    def _assign(self, literal: int, reason: _Clause | None) -> None:
        self._reasons[literal], self._levels[literal] = reason, self._level
        self._to_visit += reversed(self._occurrences[-literal])

    def _is_assigned(self, variable: int) -> bool:
        return variable in self._reasons or -variable in self._reasons
