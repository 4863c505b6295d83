from solvers.linear.matrix import Floats, Integers
from solvers.result import Values

class Walker:
    def __init__(
        self,
        row_of: Integers,
        columns: Integers,
        coefficients: Floats,
        bounds: Floats,
        size: int,
        seed: int,
        chains: bool,
    ) -> None: ...
    def raise_bound(self, row: int, amount: float) -> None: ...
    def walk(self, ticks: int) -> Values | None: ...
