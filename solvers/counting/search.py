"""DPLL that multiplies the counts of independent components and remembers each."""

from __future__ import annotations

from array import array
from collections.abc import Generator

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.counting.cache import ComponentCache
from solvers.counting.residual import Residual

# Yields a component, is sent that component's count, and returns its own.
Counting = Generator[bytes, int, int]


def count_by_components(formula: Formula, depths: array[int], budget: Budget) -> int:
    """No clause may be empty or mention a variable twice."""
    residual, cache = Residual(formula, depths, budget), ComponentCache()
    measure("components counted", lambda: cache.stored)

    def multiply(count: int, components: list[bytes]) -> Counting:
        for component in components:
            budget.check()
            known = cache.get(component)
            count *= (yield component) if known is None else known
            if not count:
                break
        return count

    def branch(component: bytes) -> Counting:
        variable, level, total = residual.branching_variable(component), residual.assigned, 0
        for literal in (variable, -variable):
            budget.check()
            if residual.assume(literal):
                total += yield from multiply(*residual.split(component))
            residual.backtrack(level)
        cache.put(component, total)
        return total

    stack = [multiply(*residual.split(residual.whole()))]
    count: int | None = None
    while True:
        try:
            component = next(stack[-1]) if count is None else stack[-1].send(count)
        except StopIteration as finished:
            stack.pop()
            count = int(finished.value)
            if not stack:
                return count
        else:
            stack.append(branch(component))
            count = None
