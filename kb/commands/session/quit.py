"""The REPL's `quit`."""

from __future__ import annotations

from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.commands.support.workspace import Quit


@SessionCommand("quit", "Leave; so does Ctrl-D.").defined_by
def run(context: Context) -> Output:
    raise Quit
