from collections.abc import Iterable

from cnf.formula import Formula
from solvers.budget import Budget

class LookAhead:
    def __init__(self, formula: Formula, budget: Budget) -> None: ...
    def choose(self, cube: Iterable[int], budget: Budget) -> int: ...
