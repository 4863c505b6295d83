from collections.abc import Iterable

from solvers.budget import Budget

class ShortestRefutation:
    def __init__(self, clauses: bytes, num_vars: int) -> None: ...
    def refute(self, assumptions: Iterable[int], budget: Budget) -> list[int] | None: ...
