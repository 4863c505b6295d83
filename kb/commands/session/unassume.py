"""The REPL's `unassume`."""

from __future__ import annotations

from cnf.errors import ArgumentError, shorten
from cnf.sentence import Not
from kb.commands.support.choices import configuring, outcome_lines
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.configuration.choices import read_choices


@SessionCommand("unassume", "Take one choice back.", "CHOICE|N", "Rain").defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    typed, choices = text.strip(), space.choices
    if typed.isdecimal() and len(typed) < 12:
        gone = choices[int(typed) - 1 : int(typed)] if int(typed) else []
    elif typed:
        named = read_choices(text, set(space.kb.symbols), space.kb.constants, may_be_unknown=True)
        gone = [
            each
            for each in choices
            if each in named or (type(each) is Not and each.args[0] in named)
        ]
    else:
        raise ArgumentError("unassume needs a choice, or its number in choices")
    if not gone:
        raise ArgumentError(f"{shorten(typed)} is not one of the choices")
    with configuring(space) as configurator:
        outcome = configurator.take_back(gone)
    space.choose(configurator.choices, f"unassume {', '.join(map(str, outcome.taken_back))}")
    yield outcome_lines(space, outcome)
