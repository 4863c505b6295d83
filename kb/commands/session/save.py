"""The REPL's `save`."""

from __future__ import annotations

from cnf.errors import ArgumentError, printable
from kb.commands.support.command import Role, SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.describe import counted


@SessionCommand("save", "Write the sentences.", "[FILE]", "rules.kb", Role.OUTPUT).defined_by
def run(context: Context, text: str | None) -> Output:
    space = context.workspace
    path = text or space.path
    if path is None:
        raise ArgumentError("save needs a file, as in: save rules.kb")
    with context.writing(path):
        space.save(path)
    yield f"saved {counted(len(space.kb), 'sentence')} to {printable(path)}"
    space.warn_of_unsaved_choices()
