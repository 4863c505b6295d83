"""`entail repl`."""

from __future__ import annotations

from collections.abc import Sequence

from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Result


@Command(
    "repl",
    "Open the REPL, as entail alone does.",
    Argument("files", Role.INPUT, nargs=-1, metavar="[FILE]..."),
    flags.TELL,
    flags.LET,
    *flags.solver("As with set solver"),
    example="rules.kb",
    in_session=False,
    needs_terminal=True,
).defined_by
def run(context: Context, files: Sequence[str]) -> Result:
    """Load each FILE and open the REPL. Piped input is a script, and exits 2 after an error."""
    yield from ()
    return context.open_repl(files)
