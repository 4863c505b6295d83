"""The REPL's `unassume`."""

from __future__ import annotations

from cnf.errors import ArgumentError, shorten
from cnf.sentence import Not
from kb.commands.support.choices import choice_lines, forced_by, is_possible, read_choices
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output


@SessionCommand("unassume", "Take one choice back.", "CHOICE|N", "Rain").defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    typed, choices = text.strip(), space.choices
    if typed.isdecimal() and len(typed) < 12:
        gone = choices[int(typed) - 1 : int(typed)] if int(typed) else []
    elif typed:
        named = read_choices(space, text, may_be_unknown=True)
        gone = [
            each
            for each in choices
            if each in named or (type(each) is Not and each.args[0] in named)
        ]
    else:
        raise ArgumentError("unassume needs a choice, or its number in choices")
    if not gone:
        raise ArgumentError(f"{shorten(typed)} is not one of the choices")
    kept, shown = [each for each in choices if each not in gone], ", ".join(map(str, gone))
    are_possible = is_possible(space, choices)
    before, after = (forced_by(space, each) if are_possible else {} for each in (choices, kept))
    space.choose(kept, f"unassume {shown}")
    yield f"taken back: {shown}"
    yield from choice_lines(space, before, after, []) if are_possible else ()
