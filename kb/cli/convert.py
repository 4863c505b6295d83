"""`entail cnf` and `entail dimacs`."""

from __future__ import annotations

import click

from cnf.formats.dimacs.entries import document_lines
from cnf.formats.review import review
from cnf.formats.table import load_as_dimacs
from kb.cli import flags, inputs
from kb.console import terminal, waiting
from kb.results.clauses import clause_lines


@click.command(short_help="Print the clauses of FILE as sentences.")
@flags.knowledge
@flags.output
@waiting.shown("converting")
def cnf(file: str, told: tuple[str, ...], output: str | None) -> None:
    """Print the clauses of FILE as sentences, over its own symbols.

    A sentence with too many clauses is printed as it is, with a warning.
    """
    document = inputs.read_document(file, told)
    review(document)
    entries = document.all_entries()
    terminal.emit(clause_lines(waiting.counted(entries, "sentences", len(entries))), output)


@click.command(short_help="Convert FILE to DIMACS.")
@flags.knowledge
@click.option("--query", metavar="Q", help="Add ~Q: the result is unsatisfiable if Q follows.")
@flags.output
@waiting.shown("converting")
def dimacs(file: str, told: tuple[str, ...], query: str | None, output: str | None) -> None:
    """Convert FILE to DIMACS, with the names in `c ID NAME` lines."""
    denied = None if query is None else inputs.read_query(query)
    if told or denied is not None:
        document = inputs.read_document(file, told)
        review(document)
        lines = document_lines(document, denied)
    else:
        with waiting.reading(file):
            lines = load_as_dimacs(inputs.source(file))
    terminal.emit(waiting.counted(lines, "lines written"), output)
