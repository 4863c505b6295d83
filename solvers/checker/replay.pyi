from cnf.formula import Literals
from solvers.budget import Budget

def replay(
    literals: Literals, proof: bytes, is_binary: bool, budget: Budget
) -> tuple[bool, str]: ...
