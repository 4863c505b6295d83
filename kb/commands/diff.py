"""`entail diff`."""

from __future__ import annotations

import click

from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Report, Result
from kb.questions.difference import ABSENCES
from kb.results.describe import MOST_LISTED


@Command(
    "diff",
    "Compare the rules with an older version, by their meaning.",
    Argument("old", Role.INPUT),
    Argument("file", Role.KNOWLEDGE, metavar="NEW"),
    flags.TELL,
    flags.LET,
    Option(
        "--absent",
        type=click.Choice(ABSENCES),
        help="What a symbol is in the file that lacks it.  "
        "[default: off between feature models, else free]",
    ),
    flags.ALL,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="old.kb rules.kb",
    doing="comparing",
    line=Line("FILE", "rules.kb"),
    uses_choices=False,
).defined_by
def run(context: Context, old: str, absent: str | None, show_all: bool) -> Result:
    """Say whether NEW is equivalent to OLD, stricter, looser or different; which rules were lost
    and gained; and a configuration that shows each. --tell adds to NEW, and --let holds for both.

    Exits 0 when they are equivalent, 1 when they are not, and 3 when the time runs out.
    """
    with context.overrides.shared():
        before, after = context.load(old), context.kb
    found = before.diff(after, absent=absent, **context.settings)
    is_same = found.relation == "equivalent"
    is_whole = show_all or (context.session and not context.session.lines)
    yield Report(found, is_same, None if is_whole else MOST_LISTED)
    return EXIT_FOR[is_same]
