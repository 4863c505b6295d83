"""Literals that imply each other through clauses of two, by Kosaraju's algorithm."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from solvers.budget import Budget


def equivalent_literals(clauses: Iterable[Sequence[int]], budget: Budget) -> Iterator[list[int]]:
    """Each class with several members, or its negation. The clauses have a model."""
    implied: dict[int, list[int]] = defaultdict(list)
    for clause in budget.paced(clauses):
        if len(clause) == 2:
            implied[-clause[0]].append(clause[1])
            implied[-clause[1]].append(clause[0])
    seen: set[int] = set()
    for start in budget.paced(reversed(_finishing_order(implied, budget))):
        if abs(start) not in seen:
            seen.add(abs(start))
            members = [start]
            # The graph is its own mirror: what leads to a literal is the negation of what its
            # negation leads to.
            for member in members:
                for other in implied.get(-member, ()):
                    if abs(other) not in seen:
                        seen.add(abs(other))
                        members.append(-other)
            if len(members) > 1:
                yield members


def _finishing_order(implied: dict[int, list[int]], budget: Budget) -> list[int]:
    order, seen = [], {0}
    stack = [(0, iter(list(implied)))]
    while stack:
        for literal in stack[-1][1]:
            if literal not in seen:
                seen.add(literal)
                stack.append((literal, iter(implied.get(literal, ()))))
                break
        else:
            order.append(stack.pop()[0])
            if not len(order) % 2000:
                budget.check()
    return order[:-1]
