"""Sentences, their conversion to clauses, and DIMACS."""

from cnf.convert import to_cnf
from cnf.dimacs.reader import read_dimacs
from cnf.dimacs.writer import write_dimacs
from cnf.errors import EntailError, EntailWarning, LimitError, ParseError
from cnf.formula import Formula
from cnf.parser import parse
from cnf.sentence import (
    FALSE,
    TRUE,
    And,
    AtLeast,
    AtMost,
    Constant,
    Exactly,
    Iff,
    Implies,
    Not,
    Or,
    Sentence,
    Symbol,
    Xor,
)
from cnf.sympy_bridge import from_sympy, to_sympy

__all__ = [
    "FALSE",
    "TRUE",
    "And",
    "AtLeast",
    "AtMost",
    "Constant",
    "EntailError",
    "EntailWarning",
    "Exactly",
    "Formula",
    "Iff",
    "Implies",
    "LimitError",
    "Not",
    "Or",
    "ParseError",
    "Sentence",
    "Symbol",
    "Xor",
    "from_sympy",
    "parse",
    "read_dimacs",
    "to_cnf",
    "to_sympy",
    "write_dimacs",
]
