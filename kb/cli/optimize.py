"""`entail optimize`."""

from __future__ import annotations

from typing import Any

import click
import numpy  # noqa: F401 (here Ctrl-C cannot cut its import short)

from cnf.errors import InconsistentError
from kb.cli import flags, inputs
from kb.cli.exits import Exit
from kb.console import terminal, waiting
from kb.results.describe import NO_MODEL

_MOST_LISTED = 50


@click.command(short_help="Find the cheapest model of FILE.")
@flags.knowledge
@click.option("--costs", metavar="TABLE", help="A table of symbols or sentences, and their costs.")
@click.option("--column", metavar="HEADING", help="Take the costs from this column of the table.")
@click.option("--attribute", metavar="NAME", help="Take the costs from this attribute of features.")
@click.option("--maximize", is_flag=True, help="Find the greatest total.")
@click.option("--all", "show_all", is_flag=True, help=f"List more than the first {_MOST_LISTED}.")
@flags.as_json
@click.option("--solver", default="cdcl", metavar="NAME", help="cdcl, or a model finder.")
@flags.timeout
@flags.seed
@waiting.shown("optimizing")
def optimize(
    file: str,
    told: tuple[str, ...],
    costs: str | None,
    column: str | None,
    attribute: str | None,
    maximize: bool,
    show_all: bool,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Find the model of FILE with the least total cost, or without costs the fewest true symbols.

    After a timeout or Ctrl-C it shows the best so far. Exits 0 when that is optimal, 1 when there
    is no model, 3 after a timeout, and 130 after Ctrl-C.
    """
    inputs.refuse_two_inputs(file, costs)
    kb = inputs.read_knowledge(file, told)
    prices = kb.prices(
        None if costs is None else inputs.source(costs), attribute=attribute, column=column
    )
    try:
        found = (kb.maximize if maximize else kb.minimize)(prices, interruptible=True, **settings)
    except InconsistentError:
        terminal.note(NO_MODEL)
        return Exit.NO
    lines = "\n".join(found.lines(None if show_all else _MOST_LISTED))
    terminal.show([found.to_json() if as_json else terminal.coloured(found.optimal or None, lines)])
    if found.optimal:
        return Exit.YES
    return Exit.INTERRUPTED if found.interrupted else Exit.UNKNOWN
