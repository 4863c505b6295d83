"""sympy expressions in and out. Names are copied as they are, and never sympified."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from cnf import sentence as tree
from cnf.errors import ArgumentError, ArgumentTypeError, LimitError
from cnf.rewriting.subsets import overweight
from cnf.sentence import Sentence
from cnf.support.limits import MAX_EXPANDED_CLAUSES
from cnf.support.sympy_names import SympySymbols, register_symbol

# sympy's Equivalent means all equal. Its Nand, Nor and Xnor turn into these when built.
_FROM_SYMPY: dict[str, Any] = {
    "BooleanTrue": lambda: tree.TRUE,
    "BooleanFalse": lambda: tree.FALSE,
    "Not": tree.Not,
    "And": tree.And,
    "Or": tree.Or,
    "Xor": tree.Xor,
    "Implies": tree.Implies,
    "Nand": lambda *args: tree.Not(tree.And(*args)),
    "Nor": lambda *args: tree.Not(tree.Or(*args)),
    "Xnor": lambda *args: tree.Not(tree.Xor(*args)),
    "Exclusive": lambda *args: tree.AtMost(1, *args),
    "Equivalent": lambda *args: tree.And(*[tree.Iff(*pair) for pair in pairwise(args)]),
    "ITE": lambda test, then, otherwise: tree.Implies(test, then) & (test | otherwise),
}


def read_sympy(expression: Any, seen: SympySymbols) -> Sentence:
    import sympy

    if isinstance(expression, bool):
        return tree.Constant(expression)
    if not isinstance(expression, sympy.Basic):
        raise ArgumentTypeError(f"expected a sympy expression, not {type(expression).__name__}")
    built: dict[int, Sentence] = {}
    # Finished nodes are kept, because sympy makes some arguments on demand and ids get reused.
    finished = []
    pending: list[tuple[Any, Any]] = [(expression, None)]
    while pending:
        node, args = pending.pop()
        if id(node) in built:
            continue
        if isinstance(node, sympy.Symbol):
            built[id(node)] = symbol = tree.Symbol(node.name)
            identity = getattr(node, "dummy_index", None), sorted(node.assumptions0.items())
            register_symbol(seen, symbol.name, f"{type(node).__name__}{identity}")
        elif type(node).__name__ not in _FROM_SYMPY:
            raise ArgumentError(f"sympy's {type(node).__name__} is not propositional logic")
        elif args is None:
            args = node.args
            pending += [(node, args), *((arg, None) for arg in args)]
        else:
            built[id(node)] = _FROM_SYMPY[type(node).__name__](*[built[id(arg)] for arg in args])
        finished.append(node)
    return built[id(expression)]


def write_sympy(root: Sentence) -> Any:
    import sympy

    built: dict[int, Any] = {}
    try:
        for node in tree.postorder(root):
            args = [built[id(arg)] for arg in node.args]
            if isinstance(node, tree.Symbol):
                built[id(node)] = sympy.Symbol(node.name)
            elif isinstance(node, tree.Constant):
                built[id(node)] = sympy.true if node.value else sympy.false
            elif isinstance(node, tree.Cardinality):
                fewest, most = node.span
                negations = [sympy.Not(arg) for arg in args]
                built[id(node)] = _at_most(args, node.units, sum(node.units) - fewest) & _at_most(
                    negations, node.units, most
                )
            else:
                name = "Equivalent" if isinstance(node, tree.Iff) else type(node).__name__
                built[id(node)] = getattr(sympy, name)(*args)
    except RecursionError:
        raise LimitError("this sentence nests too deeply for sympy") from None
    return built[id(root)]


def _at_most(literals: list[Any], units: tuple[int, ...], most: int) -> Any:
    """Clauses that say: the `literals` that are false weigh at most `most` in all."""
    import sympy

    try:
        subsets = overweight(units, most)
    except LimitError:
        raise LimitError(
            f"this count takes more than {MAX_EXPANDED_CLAUSES:,} clauses in sympy"
        ) from None
    return sympy.And(*[sympy.Or(*[literals[index] for index in each]) for each in subsets])
