"""The REPL's `undo`."""

from __future__ import annotations

from cnf.errors import printable
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output


@SessionCommand("undo", "Undo the last change or choice.").defined_by
def run(context: Context) -> Output:
    yield f"undone: {printable(context.workspace.undo())}"
