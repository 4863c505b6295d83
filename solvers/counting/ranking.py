"""Which variables to branch on first: those that cut the formula into even parts."""

from __future__ import annotations

from array import array

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.counting.decomposition import decompose

# A subtree this many times taller than wide is cut in the middle, not ranked from one end.
_MAX_HEIGHT_PER_WIDTH = 8


def branching_depths(formula: Formula, budget: Budget) -> array[int]:
    """By variable, how far its first bag lies below the centre of a tree decomposition."""
    bags, links = decompose(formula, budget)
    depths = array("i", [-1]) * len(bags)
    is_ranked = [False] * len(bags)
    measure("variables ranked", lambda: len(depths) - depths.count(-1), len(depths))

    def rank(node: int, depth: int) -> None:
        budget.check()
        is_ranked[node] = True
        for variable in bags[node]:
            if depths[variable] < 0:
                depths[variable] = depth

    for start in range(len(bags)):
        pieces = [] if is_ranked[start] else [(start, 0)]
        while pieces:
            top, depth = pieces.pop()
            parents, levels = _walk(top, links, is_ranked, budget)
            width = max(len(bags[node]) for node in levels)
            if depth == 0 or max(levels.values()) > _MAX_HEIGHT_PER_WIDTH * width:
                centre = _centroid(parents, budget)
                rank(centre, depth)
                pieces += [(node, depth + 1) for node in links[centre] if not is_ranked[node]]
            else:
                for node, level in levels.items():
                    rank(node, depth + level)
    return depths


def _walk(
    top: int, links: list[list[int]], is_ranked: list[bool], budget: Budget
) -> tuple[dict[int, int], dict[int, int]]:
    """The parent and level of each unranked node that `top` reaches, breadth first."""
    parents, levels, queue = {top: top}, {top: 0}, [top]
    for node in queue:
        budget.check()
        for child in links[node]:
            if not is_ranked[child] and child not in parents:
                parents[child], levels[child] = node, levels[node] + 1
                queue.append(child)
    return parents, levels


def _centroid(parents: dict[int, int], budget: Budget) -> int:
    sizes = dict.fromkeys(parents, 1)
    for node in reversed(parents):
        budget.check()
        if 2 * sizes[node] > len(parents):
            break
        sizes[parents[node]] += sizes[node]
    return node
