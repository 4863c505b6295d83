"""Gives large groups a tree of gates, which the search can cut in the middle.

A group of which at most one holds, written pair by pair, and a long clause each join all their
variables. Every gate is an "or" of a few literals, defined in full, so no count changes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from solvers.budget import Budget
from solvers.counting.roles import DEFINED, HIDDEN, SUMMED

SMALLEST_GROUP = 12  # longer than the clause that defines a gate, which must stay as it is
_FAN_IN = 4

Clause = tuple[int, ...]


class Regrouping:
    """`roles` grows by one for each gate."""

    def __init__(self, clauses: list[Clause], roles: list[int], budget: Budget) -> None:
        self._roles, self._budget = roles, budget
        # For each literal, the literals that it excludes.
        self._excluded: dict[int, set[int]] = defaultdict(set)
        # Each gate's output and inputs, under its least input.
        self._gates: dict[int, list[tuple[int, frozenset[int]]]] = defaultdict(list)
        self._longer = [clause for clause in budget.paced(clauses) if len(clause) > 2]
        self._added: list[Clause] = []
        for clause in budget.paced(clauses):
            if len(clause) == 2:
                self._excluded[-clause[0]].add(-clause[1])
                self._excluded[-clause[1]].add(-clause[0])

    def clauses(self) -> list[Clause]:
        budget = self._budget
        if any(len(clause) >= SMALLEST_GROUP for clause in self._longer):
            self._find_gates()
        for group in self._exclusive_groups():
            while len(group) > _FAN_IN:
                self._added += (
                    pair for part in budget.paced(_parts(group)) for pair in _pairs(part)
                )
                group = [self._gate(part) for part in budget.paced(_parts(group))]
            self._added += _pairs(group)
        longer = list(map(self._shortened, budget.paced(self._longer)))
        pairs = (
            (-one, -other)
            for one, others in self._excluded.items()
            for other in others
            if one < other
        )
        return [*budget.paced(pairs), *longer, *self._added]

    def _find_gates(self) -> None:
        """Record the OR gates that the clauses already define."""
        for clause in self._budget.paced(self._longer):
            for literal in clause if len(clause) <= _FAN_IN + 1 else ():
                inputs = frozenset(clause) - {literal}
                if inputs <= self._excluded.get(literal, set()):
                    self._gates[min(inputs)].append((-literal, inputs))

    def _exclusive_groups(self) -> Iterator[list[int]]:
        """Find at-most-one groups greedily, and remove their binary clauses."""
        excluded = self._excluded
        for start in sorted(excluded, key=abs):
            self._budget.check()
            while len(excluded[start]) >= SMALLEST_GROUP - 1:
                near = excluded[start]
                shared = {other: len(near & excluded[other]) for other in self._budget.paced(near)}
                group, fitting = [start], near
                for other in sorted(near, key=lambda each: (-shared[each], abs(each))):
                    if other in fitting:
                        group.append(other)
                        fitting = fitting & excluded[other]
                if len(group) < SMALLEST_GROUP:
                    break
                for member in group:
                    self._budget.check()
                    excluded[member].difference_update(group)
                # Those of one sign are the group proper, and the other is most often its parent.
                sign = 1 if 2 * sum(each > 0 for each in group) > len(group) else -1
                yield sorted(group, key=lambda each: (sign * each < 0, abs(each)))

    def _shortened(self, clause: Clause) -> Clause:
        if len(clause) < SMALLEST_GROUP:
            return clause
        literals, size = set(clause), 0
        while size != len(literals):
            size = len(literals)
            for literal in self._budget.paced(sorted(literals)):
                for gate, inputs in self._gates.get(literal, ()):
                    if inputs <= literals and gate not in literals and -gate not in literals:
                        literals -= inputs
                        literals.add(gate)
        left = sorted(literals, key=abs)
        while len(left) >= SMALLEST_GROUP:
            left = [self._gate(part) for part in self._budget.paced(_parts(left))]
        return tuple(left)

    def _gate(self, inputs: Sequence[int]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        gate = len(self._roles)
        is_hidden = any(self._roles[abs(each)] in (HIDDEN, SUMMED) for each in inputs)
        self._roles.append(HIDDEN if is_hidden else DEFINED)
        self._added += [(-gate, *inputs), *((gate, -each) for each in inputs)]
        self._gates[min(inputs)].append((gate, frozenset(inputs)))
        return gate


def _parts(literals: list[int]) -> Iterator[list[int]]:
    return (literals[start : start + _FAN_IN] for start in range(0, len(literals), _FAN_IN))


def _pairs(literals: list[int]) -> Iterator[Clause]:
    return ((-one, -other) for one, other in combinations(literals, 2))
