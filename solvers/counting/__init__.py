"""Knowledge compilation: reduce a formula, rank its variables, and search it into a circuit."""

from solvers.counting.compiled import Compiled, Weighing, compile_formula

__all__ = ["Compiled", "Weighing", "compile_formula"]
