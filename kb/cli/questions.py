"""`entail why`, `backbone`, `model`, `models` and `abduce`."""

from __future__ import annotations

import json
from typing import Any

import click
import numpy  # noqa: F401 (all of these need it, and here Ctrl-C cannot cut its import short)

from cnf.errors import InconsistentError
from kb.cli import flags, inputs
from kb.cli.exits import Exit, of_verdict
from kb.cli.listing import show_listing
from kb.console import terminal, waiting
from kb.for_commands import projection_of
from kb.questions.arguments import split_list
from kb.results import describe
from kb.results.explanation import METHODS


@click.command(short_help="Show why QUERY follows from FILE.")
@flags.knowledge
@click.argument("query")
@flags.as_json
@click.option("--method", type=click.Choice(METHODS), help="Prove it as a textbook does.")
@click.option("--dot", is_flag=True, help="Print a Graphviz graph.")
@flags.complete_solver
@waiting.shown("explaining")
def why(
    file: str, told: tuple[str, ...], query: str, as_json: bool, dot: bool, **settings: Any
) -> Exit:
    """Show a minimal set of sentences that entails QUERY, and the steps from them to it.
    If its opposite follows, show that.

    Exits 0 when it follows, 1 when it does not, and 3 when that is unknown.
    """
    if as_json and dot:
        raise click.UsageError("choose one of --json and --dot")
    sentence = inputs.read_query(query)
    explanation = inputs.read_knowledge(file, told).why(sentence, **settings)
    if dot:
        terminal.emit([explanation.to_dot()], None)
    else:
        terminal.show([explanation.to_json() if as_json else str(explanation)])
    return of_verdict(explanation.entailed)


@click.command(short_help="List what holds in every model of FILE.")
@flags.knowledge
@flags.as_json
@flags.complete_solver
@waiting.shown("finding the backbone")
def backbone(file: str, told: tuple[str, ...], as_json: bool, **settings: Any) -> Exit:
    """List the literals that hold in every model of FILE. Exits 1 when it has no model."""
    try:
        forced = inputs.read_knowledge(file, told).backbone(**settings)
    except InconsistentError:
        terminal.note(describe.NO_MODEL)
        return Exit.NO
    if as_json:
        terminal.show_json(forced)
    elif forced:
        terminal.show(describe.literals(forced, forced))
    else:
        terminal.note("no symbol is forced")
    return Exit.YES


@click.command(short_help="Show one model of FILE.")
@flags.knowledge
@flags.only_true
@flags.as_json
@flags.solver
@waiting.shown("looking for a model")
def model(
    file: str, told: tuple[str, ...], only_true: bool, as_json: bool, **solver_flags: Any
) -> Exit:
    """Show one model of FILE. Exits 1 when it has none, and 3 when none was found."""
    settings = flags.solver_settings(solver_flags)
    found = inputs.read_knowledge(file, told).model(**settings)
    if found is None:
        terminal.note(describe.NO_MODEL)
        return Exit.NO
    terminal.show([describe.model_text(found, only_true, as_json)])
    return Exit.YES


@click.command(short_help="List the models of FILE.")
@flags.knowledge
@click.option("--over", multiple=True, metavar="SYMBOLS", help="Show only these, as in A,B.")
@flags.only_true
@flags.limit
@flags.as_json
@flags.complete_solver
@waiting.shown("listing models")
def models(
    file: str,
    told: tuple[str, ...],
    over: tuple[str, ...],
    only_true: bool,
    limit: int | None,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """List the models of FILE, one a line. Exits 1 when it has none.

    Without --over, the projection in a DIMACS file is honoured.
    """
    kb = inputs.read_knowledge(file, told)
    found = kb.models(split_list(over) if over else projection_of(kb), **settings)
    lines = (describe.model_text(each, only_true, as_json) for each in found)
    if show_listing(lines, limit):
        return Exit.YES
    terminal.note(describe.NO_MODEL)
    return Exit.NO


@click.command(short_help="List what would make QUERY follow from FILE.")
@flags.knowledge
@click.argument("query")
@click.option("--among", multiple=True, metavar="LITERALS", help="Draw on these, as in A,~B.")
@flags.limit
@flags.as_json
@flags.complete_solver
@waiting.shown("abducing")
def abduce(
    file: str,
    told: tuple[str, ...],
    query: str,
    among: tuple[str, ...],
    limit: int | None,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """List the minimal consistent sets of literals that would make QUERY follow, one a line.

    Without --among, any symbol outside QUERY may be used. Exits 1 when there is no such set.
    """
    sentence = inputs.read_query(query)
    found = inputs.read_knowledge(file, told).abduce(
        sentence, split_list(among) if among else None, **settings
    )
    lines = (
        json.dumps({"literals": list(map(str, each))})
        if as_json
        else describe.hypothesis_line(each)
        for each in found
    )
    if show_listing(lines, limit, is_urgent=True):
        return Exit.YES
    terminal.note(describe.NO_HYPOTHESIS)
    return Exit.NO
