"""Knowledge compilation: reduce a formula, rank its variables, and compile it to decision-DNNF."""

from solvers.counting.compiled import Compiled, WeightedCounter, compile_formula

__all__ = ["Compiled", "WeightedCounter", "compile_formula"]
