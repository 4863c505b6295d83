"""Entries as clauses over their own symbols, in the `.kb` format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from cnf.encoding.expand import expand
from cnf.entry import Entry
from cnf.errors import EntailWarning, LimitError, shorten, warn
from cnf.formats.kb_format.writer import format_statement
from cnf.text.names import spell_label


def clause_lines(entries: Iterable[Entry]) -> Iterator[str]:
    for entry in entries:
        remark = "" if entry.label is None else f"  # {spell_label(entry.label)}"
        try:
            clauses = expand(entry.sentence)
        except LimitError as error:
            place = entry.source or shorten(str(entry))
            warn(
                f"{place}: left as it is, since {error}; DIMACS output has its clauses",
                EntailWarning,
            )
            clauses, remark = [entry.sentence], f"{remark}  # not converted"
        yield from (f"{format_statement(Entry(clause))}{remark}\n" for clause in clauses)
