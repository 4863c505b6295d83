"""Opens a file of sentences or of DIMACS, told apart by content, as whichever is needed."""

from __future__ import annotations

from cnf.convert import entries_to_cnf
from cnf.dimacs.naming import name_every_variable
from cnf.dimacs.reader import looks_like_dimacs, parse_dimacs, warn_about
from cnf.entry import Entry, Source
from cnf.formula import Formula
from cnf.kb_format import Document, parse_document
from cnf.reading import Readable, name_of, read_utf8
from cnf.sentence import Not, Or, Sentence, Symbol


def load_document(source: Readable) -> Document:
    data, file = read_utf8(source), name_of(source)
    if looks_like_dimacs(data):
        return _dimacs_document(data, file)
    return parse_document(data.decode(), file)


def load_formula(source: Readable) -> Formula:
    data, file = read_utf8(source), name_of(source)
    if looks_like_dimacs(data):
        return parse_dimacs(data, file).formula
    if not data.strip():
        warn_about(file, "it is empty")
    return entries_to_cnf(parse_document(data.decode(), file).entries)


def _dimacs_document(data: bytes, file: str) -> Document:
    dimacs = parse_dimacs(data, file, want_lines=True)
    formula = dimacs.formula
    entries = list(formula._origin)
    if entries:
        mentioned = {name for entry in entries for name in entry.sentence.symbols}
        return Document(entries, declared=[n for n in formula.names.values() if n not in mentioned])
    names = name_every_variable(formula.names, formula.num_vars)
    symbols = [Symbol(name) for name in names]
    # Negative literals index from the end.
    literals: list[Sentence] = [Or(), *symbols, *map(Not, reversed(symbols))]
    assert dimacs.clause_lines is not None
    entries = [
        Entry(Or(*[literals[literal] for literal in clause]), None, Source(file, line))
        for clause, line in zip(formula, dimacs.clause_lines.tolist(), strict=False)
    ]
    return Document(entries, declared=names)
