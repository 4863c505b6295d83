"""A DIMACS file as the entries of a knowledge base."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.entry import Entry
from cnf.formats.dimacs.naming import name_every_variable
from cnf.formats.dimacs.reader import DimacsFile, parse_dimacs
from cnf.formats.dimacs.writer import dimacs_lines
from cnf.formats.document import Document
from cnf.formats.shelves import ClauseShelf
from cnf.lookalikes import spell_exactly
from cnf.sentence import Sentence, Symbol


def dimacs_document(data: bytes, file: str) -> Document:
    dimacs = parse_dimacs(data, file, want_lines=True)
    document = _document(dimacs, file)
    if may_ask_for_a_count(data):
        from cnf.formats.dimacs.counting import read_counting

        named = [dimacs.names.get(each + 1) for each in range(dimacs.num_vars)]
        document.counting = read_counting(
            dimacs.comments, named if dimacs.origin else document.declared, file
        )
    return document


def may_ask_for_a_count(data: bytes) -> bool:
    return bool(re.search(rb"c[ \t]+(?:p[ \t]+(?:show|weight)\b|ind[ \t]+[0-9])", data))


def document_lines(document: Document, denied: Sentence | None = None) -> Iterator[str]:
    formula = document.formula(denied)
    yield from dimacs_lines(formula)
    if document.counting:
        from cnf.formats.dimacs.counting import counting_lines

        yield from counting_lines(document.counting, formula.names)


def _document(dimacs: DimacsFile, file: str) -> Document:
    entries = list(dimacs.origin)
    if entries:
        document = Document(entries, declared=_declared(list(dimacs.names.values()), entries))
        document.spellings.update(
            {spell_exactly(name): Symbol(name) for name in dimacs.names.values()}
        )
        return document
    names = name_every_variable(dimacs.names, dimacs.num_vars)
    lines = memoryview(dimacs.scan.clause_lines).cast("I")[: dimacs.num_clauses]
    starts = memoryview(dimacs.scan.clause_starts).cast("I")
    shelf = ClauseShelf(file, lines, dimacs.literals, starts, names)
    return Document([], declared=names, has_exact_names=True, shelf=shelf)


def _declared(names: list[str], entries: list[Entry]) -> list[str]:
    """The fewest leading names after which the rest come in order of first mention."""
    mentioned = dict.fromkeys(name for entry in entries for name in entry.sentence.symbols)
    for name in reversed(mentioned):
        if names and names[-1] == name:
            names.pop()
    return names
