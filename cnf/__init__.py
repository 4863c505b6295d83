"""Sentences, their conversion to clauses, and DIMACS."""

from cnf.support import compiled  # noqa: F401 (it must come first)

# isort: split
from cnf.coercion.convert import from_sympy, symbols, to_cnf, to_sympy
from cnf.coercion.sentence_like import SentenceLike, SentencesLike
from cnf.entry import Entry, Source
from cnf.errors import (
    AmbiguityWarning,
    ArgumentError,
    ArgumentTypeError,
    EntailError,
    EntailWarning,
    FileError,
    FormatWarning,
    LimitError,
    ParseError,
    UnusedInputWarning,
)
from cnf.feature import Feature
from cnf.formats.dimacs.reader import read_dimacs
from cnf.formats.dimacs.writer import write_dimacs
from cnf.formula import Formula
from cnf.parsing.parser import parse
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

__all__ = [
    "FALSE",
    "TRUE",
    "AmbiguityWarning",
    "And",
    "ArgumentError",
    "ArgumentTypeError",
    "AtLeast",
    "AtMost",
    "Constant",
    "EntailError",
    "EntailWarning",
    "Entry",
    "Exactly",
    "Feature",
    "FileError",
    "FormatWarning",
    "Formula",
    "Iff",
    "Implies",
    "LimitError",
    "Not",
    "Or",
    "ParseError",
    "Sentence",
    "SentenceLike",
    "SentencesLike",
    "Source",
    "Symbol",
    "UnusedInputWarning",
    "Xor",
    "from_sympy",
    "parse",
    "read_dimacs",
    "symbols",
    "to_cnf",
    "to_sympy",
    "write_dimacs",
]
