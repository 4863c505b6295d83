"""Results that come one at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from solvers.budget import Budget

Item = TypeVar("Item")


def lazily(found: Iterator[Item], budget: Budget) -> Iterator[Item]:
    """Time that the caller spends between items does not count against the budget."""

    def items(remaining: float) -> Iterator[Item]:
        budget.resume(remaining)
        for item in found:
            remaining = budget.remaining
            yield item
            budget.resume(remaining)

    return items(budget.remaining)
