"""Knowledge compilation: reduce a formula, rank its variables, and compile it to decision-DNNF."""

from solvers.counting.compilation import compile_formula, compile_support
from solvers.counting.compiled import Compiled, WeightedCounter

__all__ = ["Compiled", "WeightedCounter", "compile_formula", "compile_support"]
