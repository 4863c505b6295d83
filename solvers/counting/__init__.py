"""Knowledge compilation: reduce a formula, rank its variables, and compile it to decision-DNNF."""

from solvers.counting.compiled import Compiled, Weighing, compile_formula

__all__ = ["Compiled", "Weighing", "compile_formula"]
