"""The REPL's `reset`."""

from __future__ import annotations

from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output


@SessionCommand("reset", "Start again with no sentences.").defined_by
def run(context: Context) -> Output:
    context.workspace.reset()
    yield "the knowledge base is empty; undo brings it back"
