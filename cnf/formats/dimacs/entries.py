"""A DIMACS file as the entries of a knowledge base."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.entry import Entry
from cnf.formats.dimacs.naming import name_every_variable
from cnf.formats.dimacs.reader import DimacsFile, parse_dimacs
from cnf.formats.dimacs.writer import dimacs_lines
from cnf.formats.document import Document
from cnf.formats.lazy_entries import LazyClauses
from cnf.formats.unused import Unused
from cnf.sentence import Sentence, Symbol
from cnf.text.lookalikes import spell_exactly

# These let through every line that counting.py reads, and little else.
_COUNTING_COMMENT = (
    rb"c[ \t]+(?:p[ \t]+(?!cnf|edge)[A-Za-z]|t[ \t]+[a-z]|[0-9]+\$|(?i:must[ \t]+multiply)"
    rb"|(?:ind|show|max|vp|w|weights?)[ \t]+[-+.0-9])"
)
_COUNTER_LINE = rb"(?<![^\r\n])[ \t]*(?:w|vp)[ \t]"


def dimacs_document(data: bytes, file: str) -> Document:
    unused = Unused(file)
    dimacs = parse_dimacs(data, file, want_lines=True, unused=unused)
    document = _document(dimacs, file)
    unnumbered = b"\n".join(dimacs.scan.unnumbered)
    if dimacs.counter_lines or (unnumbered and re.search(_COUNTING_COMMENT, unnumbered)):
        from cnf.formats.dimacs.counting import read_counting

        named = [dimacs.names.get(each + 1) for each in range(dimacs.num_vars)]
        document.counting = read_counting(
            dimacs, named if dimacs.origin else document.declared, file, unused
        )
    unused.warn()
    return document


def may_ask_for_a_count(data: bytes) -> bool:
    if re.search(_COUNTING_COMMENT, data):
        return True
    return any(re.search(word + rb"[ \t]", data) for word in (b"w", b"vp")) and bool(
        re.search(_COUNTER_LINE, data)
    )


def document_lines(
    document: Document, negated_query: Sentence | None = None, plain: bool = False
) -> Iterator[str]:
    formula = document.formula(negated_query)
    auxiliary = {*document.counting.auxiliary} if document.counting else ()
    yield from dimacs_lines(formula, auxiliary, plain)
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
    lazy = LazyClauses(file, lines, dimacs.literals, starts, names)
    return Document([], declared=names, has_exact_names=True, lazy=lazy)


def _declared(names: list[str], entries: list[Entry]) -> list[str]:
    """The fewest leading names after which the rest come in order of first mention."""
    mentioned = dict.fromkeys(name for entry in entries for name in entry.sentence.symbols)
    for name in reversed(mentioned):
        if names and names[-1] == name:
            names.pop()
    return names
