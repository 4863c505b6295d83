"""A DIMACS file as the entries of a knowledge base."""

from __future__ import annotations

from cnf.entry import Entry, Source
from cnf.formats.dimacs.naming import name_every_variable
from cnf.formats.dimacs.reader import parse_dimacs
from cnf.formats.document import Document
from cnf.lookalikes import spell_exactly
from cnf.sentence import Not, Or, Sentence, Symbol


def dimacs_document(data: bytes, file: str) -> Document:
    dimacs = parse_dimacs(data, file, want_lines=True)
    formula = dimacs.formula
    entries = list(formula._origin)
    if entries:
        document = Document(entries, declared=_declared(list(formula.names.values()), entries))
        document.spellings.update(
            {spell_exactly(name): Symbol(name) for name in formula.names.values()}
        )
        return document
    names = name_every_variable(formula.names, formula.num_vars)
    symbols = [Symbol(name) for name in names]
    # Negative literals index from the end.
    literals: list[Sentence] = [Or(), *symbols, *map(Not, reversed(symbols))]
    assert dimacs.clause_lines is not None
    entries = [
        Entry(Or(*[literals[literal] for literal in clause]), None, Source(file, line))
        for clause, line in zip(formula, dimacs.clause_lines.tolist(), strict=False)
    ]
    return Document(entries, declared=names, has_exact_names=True)


def _declared(names: list[str], entries: list[Entry]) -> list[str]:
    """The fewest leading names after which the rest come in order of first mention."""
    mentioned = dict.fromkeys(name for entry in entries for name in entry.sentence.symbols)
    for name in reversed(mentioned):
        if names and names[-1] == name:
            names.pop()
    return names
