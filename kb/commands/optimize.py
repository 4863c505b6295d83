"""`entail optimize`."""

from __future__ import annotations

from cnf.errors import InconsistentError
from kb.commands.support import flags
from kb.commands.support.command import Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Report, Result

_MOST_LISTED = 50


@Command(
    "optimize",
    "Find the cheapest model.",
    *flags.KNOWLEDGE,
    flags.path(
        "--costs",
        role=Role.INPUT,
        metavar="TABLE",
        help="A table of symbols or sentences, and their costs.",
    ),
    Option("--column", metavar="HEADING", help="Take the costs from this column of the table."),
    Option("--attribute", metavar="NAME", help="Take the costs from this attribute of features."),
    flags.switch("--maximize", help="Find the greatest total."),
    flags.switch("--all", "show_all", help=f"List more than the first {_MOST_LISTED}."),
    flags.JSON,
    *flags.solver("cdcl, or a model finder"),
    example="rules.kb --maximize",
    doing="optimizing",
).defined_by
def run(
    context: Context,
    costs: str | None,
    column: str | None,
    attribute: str | None,
    maximize: bool,
    show_all: bool,
) -> Result:
    """Find the model of FILE with the least total cost, or without costs the fewest true symbols.

    An OPB file's objective gives the costs, and its max: stands for --maximize.

    After a timeout or Ctrl-C it shows the best so far. Exits 0 when that is optimal, 1 when there
    is no model, 3 after a timeout, and 130 after Ctrl-C.
    """
    kb = context.kb
    table = None if costs is None else context.source(costs)
    prices = kb.prices(table, attribute=attribute, column=column)
    if prices is None and kb.objective:
        maximize |= kb.objective.is_maximum
    search = kb.maximize if maximize else kb.minimize
    try:
        found = search(prices, interruptible=True, **context.settings)
    except InconsistentError:
        yield context.no_model()
        return Exit.NO
    yield Report(
        found, found.optimal or None, None if show_all or context.session else _MOST_LISTED
    )
    if found.optimal:
        return Exit.YES
    return Exit.INTERRUPTED if found.interrupted else Exit.UNKNOWN
