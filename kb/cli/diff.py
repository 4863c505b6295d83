"""`entail diff`."""

from __future__ import annotations

from typing import Any

import click

from kb.cli import flags, inputs
from kb.cli.exits import Exit, of_verdict
from kb.console import terminal, waiting
from kb.questions.difference import ABSENCES
from kb.results.describe import MOST_LISTED


@click.command(short_help="Compare two versions of a rule base by their meaning.")
@click.argument("old")
@click.argument("new")
@click.option("--tell", "told", multiple=True, metavar="SENTENCE", help="Add to NEW.")
@click.option(
    "--absent",
    type=click.Choice(ABSENCES),
    help=(
        "What a symbol is in the file that lacks it.  [default: off between feature models, else "
        "free]"
    ),
)
@flags.show_all
@flags.as_json
@flags.complete_solver
@waiting.shown("comparing")
def diff(
    old: str, new: str, told: tuple[str, ...], show_all: bool, as_json: bool, **settings: Any
) -> Exit:
    """Say whether NEW is equivalent to OLD, stricter, looser or different; which rules were lost
    and gained; and a configuration that shows each.

    Exits 0 when they are equivalent, 1 when they are not, and 3 when the time runs out.
    """
    inputs.refuse_two_inputs(old, new)
    found = inputs.read_knowledge(old, ()).diff(inputs.read_knowledge(new, told), **settings)
    is_same = found.relation == "equivalent"
    if as_json:
        terminal.show([found.to_json()])
    else:
        lines = found.lines(None if show_all else MOST_LISTED)
        terminal.show([terminal.coloured(is_same, "\n".join(lines))])
    return of_verdict(is_same)
