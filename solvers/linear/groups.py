"""Rows from clauses, in which pairwise exclusions are merged into at-most-one groups.

A group is a clique in the graph that joins two literals if a binary clause excludes them. That
also finds the groups inside commander and sequential encodings, since "x implies c" excludes x
and ~c. A commander is the sum of its group, and is replaced by that sum.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from itertools import combinations

from solvers.budget import Budget
from solvers.linear.rows import Row, normalized

_MOST_COMMANDED = 4
_LONGEST_EXPANSION = 20_000


class ClauseRows:
    """Every model of the clauses satisfies `rows`."""

    def __init__(
        self, clauses: Iterable[tuple[int, Sequence[int]]], kept: Set[int], budget: Budget
    ) -> None:
        """The variables in `kept` are not replaced."""
        self._excluded: defaultdict[int, dict[int, int]] = defaultdict(dict)  # to a clause's index
        wide = []
        for index, clause in clauses:
            if len(clause) != 2:
                wide.append((index, clause))
            elif clause[0] != -clause[1]:
                first, second = clause
                self._excluded[-first][-second] = self._excluded[-second][-first] = index
        self._uncovered = {literal: set(others) for literal, others in self._excluded.items()}
        exact = {
            index: sorted(clause, key=abs, reverse=True)
            for index, clause in budget.paced(wide)
            if self._is_clique(clause)
        }
        groups = {index: self._cover(members) for index, members in budget.paced(exact.items())}
        others = self._remaining_groups(budget)
        self.group_sizes = [len(members) for members, _ in (*groups.values(), *others)]
        grouped = {each for members, _ in (*groups.values(), *others) for each in members}
        # By literal, in the order of their variables: the operands, and the clauses that say so.
        self.commanders: dict[int, tuple[list[int], list[int]]] = {}
        replaced = set()
        by_head = sorted(exact, key=lambda index: (abs(exact[index][0]), abs(exact[index][1])))
        for index in budget.paced(by_head):
            head, *operands = exact[index]
            is_taken = abs(head) in kept or head in self.commanders or -head in self.commanders
            if -head in grouped and len(operands) <= _MOST_COMMANDED and not is_taken:
                leaves, sources = self._leaves(operands, [index, *groups[index][1]])
                if len(sources) <= _LONGEST_EXPANSION:
                    self.commanders[-head] = leaves, sources
                    replaced.add(index)
        others += [group for index, group in groups.items() if index not in replaced]
        self.rows = [
            self._row(clause, 1, 1, [index])
            for index, clause in budget.paced(wide)
            if index not in replaced
        ]
        self.rows += [self._row(group, -1, -1, sources) for group, sources in budget.paced(others)]
        self.rows = [row for row in self.rows if row.bound > 0]

    def _is_clique(self, literals: Sequence[int]) -> bool:
        excluded = self._excluded
        return all(second in excluded.get(first, ()) for first, second in combinations(literals, 2))

    def _cover(self, members: list[int]) -> tuple[list[int], list[int]]:
        """The group, and the indices of its clauses."""
        for member in members:
            self._uncovered[member].difference_update(members)
        return members, [self._excluded[one][other] for one, other in combinations(members, 2)]

    def _remaining_groups(self, budget: Budget) -> list[tuple[list[int], list[int]]]:
        """Greedily, a maximal clique for each exclusion that no group has yet."""
        excluded, groups = self._excluded, []
        for first, uncovered in self._uncovered.items():
            while uncovered:
                budget.check()
                members = [first, min(uncovered)]
                fitting = excluded[first].keys() & excluded[members[1]].keys()
                while fitting:
                    members.append(min(fitting & uncovered or fitting))
                    fitting &= excluded[members[-1]].keys()
                groups.append(self._cover(members))
        return groups

    def _leaves(self, literals: Iterable[int], sources: list[int]) -> tuple[list[int], list[int]]:
        leaves: list[int] = []
        for literal in literals:
            operands, more = self.commanders.get(literal, ((literal,), ()))
            leaves += operands
            sources += more
        return leaves, sources

    def _row(self, literals: Sequence[int], weight: int, bound: int, sources: list[int]) -> Row:
        """`weight` times the number of true literals is at least `bound`."""
        terms, pending = [], [(literal, weight) for literal in literals]
        while pending:
            literal, factor = pending.pop()
            if -literal in self.commanders:
                literal, factor, bound = -literal, -factor, bound - factor
            if literal in self.commanders and len(sources) <= _LONGEST_EXPANSION:
                operands, more = self.commanders[literal]
                pending += [(operand, factor) for operand in operands]
                sources += more
            else:
                terms.append((literal, factor))
        return normalized(terms, bound, tuple(sources))
