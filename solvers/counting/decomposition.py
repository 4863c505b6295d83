"""A tree decomposition of the graph that joins variables sharing a clause, by min-fill."""

from __future__ import annotations

from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from cnf.formula import Formula
from solvers.budget import Budget, measure

# Past this width a decomposition costs much and tells little. It only guides the branching,
# so cutting it short cannot change a count.
_MAX_WIDTH = 150


class Decomposition(NamedTuple):
    """A forest with a bag for each variable. Bag 0 has whatever was too dense to take apart."""

    bags: list[set[int]]
    links: list[list[int]]


def decompose(formula: Formula, budget: Budget) -> Decomposition:
    graph = _primal_graph(formula, budget)
    order = _eliminate_by_min_fill(graph, budget)
    position = {variable: index for index, variable in enumerate(order, 1)}
    graph[0] = set(range(1, len(graph))).difference(position)
    links: list[list[int]] = [[] for _ in graph]
    for variable in order:
        budget.check()
        bag = graph[variable]
        if bag:
            parent = min(filter(position.get, bag), key=position.__getitem__, default=0)
            links[variable].append(parent)
            links[parent].append(variable)
        bag.add(variable)
    return Decomposition(graph, links)


def _primal_graph(formula: Formula, budget: Budget) -> list[set[int]]:
    graph: list[set[int]] = [set() for _ in budget.paced(range(formula.num_vars + 1))]
    linked = 0
    measure("clauses linked", lambda: linked, len(formula))
    for clause in budget.paced(formula):
        linked += 1
        variables = list(map(abs, clause))
        for group in [variables] if len(clause) <= _MAX_WIDTH else pairwise(variables):
            for variable in group:
                graph[variable].update(group)
                graph[variable].remove(variable)
    return graph


def _eliminate_by_min_fill(graph: list[set[int]], budget: Budget) -> list[int]:
    """Leaves each eliminated variable with the neighbours it had when it went."""
    fill = [0] * len(graph)  # pairs of neighbours that are not joined
    heap: list[tuple[int, int, int]] = []
    measure("variables weighed", heap.__len__, len(graph) - 1)
    for variable, neighbours in enumerate(graph[1:], 1):
        budget.check()
        joined = sum(len(neighbours & graph[other]) for other in budget.paced(neighbours))
        fill[variable] = (len(neighbours) * (len(neighbours) - 1) - joined) // 2
        heappush(heap, (fill[variable], len(neighbours), variable))
    order: dict[int, None] = {}
    measure("variables ordered", order.__len__, len(graph) - 1)
    while heap:
        budget.check()
        missing, degree, variable = heappop(heap)
        is_stale = variable in order or (missing, degree) != (fill[variable], len(graph[variable]))
        if is_stale or degree > _MAX_WIDTH:
            continue
        order[variable] = None
        for other in _eliminate(variable, graph, fill, budget):
            if len(graph[other]) <= _MAX_WIDTH:
                heappush(heap, (fill[other], len(graph[other]), other))
    return list(order)


def _eliminate(variable: int, graph: list[set[int]], fill: list[int], budget: Budget) -> set[int]:
    """Join its neighbours and detach it. Returns the variables whose fill changed."""
    neighbours = graph[variable]
    changed = set(neighbours)
    for one in neighbours:
        budget.check()
        for other in neighbours - graph[one] - {one}:
            common = graph[one] & graph[other]
            changed |= common
            for third in common:
                fill[third] -= 1
            fill[one] += len(graph[one]) - len(common)
            fill[other] += len(graph[other]) - len(common)
            graph[one].add(other)
            graph[other].add(one)
    for one in neighbours:
        fill[one] -= len(graph[one]) - len(neighbours)
        graph[one].remove(variable)
    return changed
