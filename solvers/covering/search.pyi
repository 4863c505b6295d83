import numpy as np
from numpy.typing import NDArray

from cnf.formula import Literals
from solvers.budget import Budget
from solvers.covering.problem import Problem, Rows

class Repairer:
    ticks: int
    def __init__(self, problem: Problem, seed: int, budget: Budget) -> None: ...

class Greedy:
    impossible: int
    def __init__(self, repairer: Repairer, model: Rows, most: int) -> None: ...
    def rows(self) -> Rows: ...
    def run(self, t: int) -> bool: ...

class Shrinker:
    best: Rows
    def __init__(self, repairer: Repairer, rows: Rows) -> None: ...
    def run(
        self, columns: NDArray[np.uint64], t: int, fewest: int, ticks: int, patience: int
    ) -> None: ...

class Counter:
    examples: list[tuple[int, ...]]
    def __init__(
        self, columns: NDArray[np.uint64], sizes: Literals, split: int, most: int, budget: Budget
    ) -> None: ...
    def tuples(self, left: int) -> int: ...
