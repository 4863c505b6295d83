from collections.abc import Callable

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.result import Stats, Values

class Search:
    def __init__(
        self,
        rule: int,
        use_units: bool,
        use_pures: bool,
        seed: int,
        trace: Callable[[int, int, int, int], None] | None,
    ) -> None: ...
    def solve(self, formula: Formula, budget: Budget) -> Values | None: ...
    def stats(self) -> Stats: ...
