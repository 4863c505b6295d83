"""The REPL's `assume`."""

from __future__ import annotations

from cnf.errors import ArgumentError
from kb.commands.support.choices import configuring, outcome_lines
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output


@SessionCommand(
    "assume", "Choose a symbol, or ~ it, and see what that forces.", "CHOICE", "~Cold"
).defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    if not text.strip():
        raise ArgumentError("assume needs a choice, as in: assume Road, or: assume ~Road")
    with configuring(space) as configurator:
        outcome = configurator.choose(text)
    space.choose(configurator.choices, f"assume {', '.join(map(str, outcome.chosen))}")
    yield outcome_lines(space, outcome)
