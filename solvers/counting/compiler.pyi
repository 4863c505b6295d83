from array import array
from collections.abc import Callable, Iterable

from cnf.formula import Formula, Literals
from solvers.budget import Budget
from solvers.result import Values

class DecisionDnnf:
    @property
    def num_edges(self) -> int: ...
    def evaluate(self, leaves: list[int], most_bytes: int, budget: Budget) -> list[int]: ...
    def total(self, values: list[int], false_leaves: Iterable[int], budget: Budget) -> int: ...
    def flows(self, values: list[int], budget: Budget) -> list[int]: ...
    def sample(
        self, values: list[int], rows: Values, count: int, seed: int, budget: Budget
    ) -> None: ...

class Search:
    components: int
    def __init__(
        self,
        formula: Formula,
        roles: Literals,
        depths: array[int],
        is_satisfiable: Callable[[list[int]], bool],
        limits: tuple[int, int, int],
        budget: Budget,
    ) -> None: ...
    def run(self) -> DecisionDnnf: ...

def product(factors: list[int]) -> int: ...
