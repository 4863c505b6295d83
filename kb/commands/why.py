"""`entail why`."""

from __future__ import annotations

import click
import numpy  # noqa: F401 (imported here, where Ctrl-C cannot cut that short)

from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Option
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Content, Report, Result
from kb.results.describe import MOST_LISTED
from kb.results.explanation import METHODS


@Command(
    "why",
    "Show why a query follows.",
    *flags.KNOWLEDGE,
    Argument("query"),
    flags.switch("--all", "show_all", help="List every premise that is an instance of a schema."),
    flags.JSON,
    Option("--method", type=click.Choice(METHODS), help="Prove it as a textbook does."),
    flags.switch("--dot", help="Print a Graphviz graph."),
    *flags.COMPLETE_SOLVER,
    example="rules.kb Wet --method resolution",
    doing="explaining",
).defined_by
def run(context: Context, query: str, method: str | None, dot: bool, show_all: bool) -> Result:
    """Show a minimal set of sentences that entails QUERY, and the steps from them to it.
    If its opposite follows, show that.

    Exits 0 when it follows, 1 when it does not, and 3 when that is unknown.
    """
    if context.as_json and dot:
        raise click.UsageError("choose one of --json and --dot")
    sentence = context.query(query)
    found = context.kb.why(sentence, method=method, **context.settings)
    most = None if show_all else MOST_LISTED
    yield Content([found.to_dot()]) if dot else Report(found, found.entailed, most)
    return EXIT_FOR[found.entailed]
