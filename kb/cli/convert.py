"""`entail cnf` and `entail dimacs`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import click

from cnf.dimacs.writer import dimacs_lines
from cnf.entry import Entry
from cnf.errors import LimitError, shorten
from cnf.expand import expand
from cnf.kb_format import format_statement
from cnf.names import spell_label
from kb.cli import flags, inputs, terminal


@click.command(short_help="Print the clauses of FILE as sentences.")
@flags.knowledge
@flags.output
def cnf(file: str, told: tuple[str, ...], output: str | None) -> None:
    """Print the clauses of FILE as sentences, over its own symbols.

    A sentence with too many clauses is printed as it is, with a warning.
    """
    inputs.protect([file], output)
    terminal.emit(clause_lines(inputs.read_document(file, told).entries), output)


@click.command(short_help="Convert FILE to DIMACS.")
@flags.knowledge
@click.option("--query", metavar="Q", help="Add ~Q: the result is unsatisfiable if Q follows.")
@flags.output
def dimacs(file: str, told: tuple[str, ...], query: str | None, output: str | None) -> None:
    """Convert FILE to DIMACS, with the names in `c ID NAME` lines."""
    inputs.protect([file], output)
    denied = None if query is None else inputs.read_query(query)
    terminal.emit(dimacs_lines(inputs.read_formula(file, told, denied)), output)


def clause_lines(entries: Iterable[Entry]) -> Iterator[str]:
    for entry in entries:
        remark = "" if entry.label is None else f"  # {spell_label(entry.label)}"
        try:
            clauses = expand(entry.sentence)
        except LimitError as error:
            place = entry.source or shorten(str(entry))
            terminal.warn(f"{place}: left as it is, since {error}; DIMACS output has its clauses")
            clauses, remark = [entry.sentence], f"{remark}  # not converted"
        yield from (f"{format_statement(Entry(clause))}{remark}\n" for clause in clauses)
