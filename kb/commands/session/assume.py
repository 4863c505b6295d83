"""The REPL's `assume`."""

from __future__ import annotations

from collections.abc import Iterator

from cnf.errors import ArgumentError
from cnf.rewriting.junctions import negated, signed
from cnf.sentence import And, Sentence
from kb.commands.support.choices import choice_lines, forced_by, is_possible, read_choices
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.commands.support.workspace import Workspace


@SessionCommand(
    "assume", "Choose a symbol, or ~ it, and see what that forces.", "CHOICE", "~Cold"
).defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    if not text.strip():
        raise ArgumentError("assume needs a choice, as in: assume Road, or: assume ~Road")
    wanted = [
        each for each in dict.fromkeys(read_choices(space, text)) if each not in space.choices
    ]
    shown, before = ", ".join(map(str, wanted)), forced_by(space, space.choices)
    if not wanted:
        yield "that is chosen already"
    elif is_possible(space, [*space.choices, *wanted]):
        after = forced_by(space, [*space.choices, *wanted])
        space.choose([*space.choices, *wanted], f"assume {shown}")
        symbols = [name for each in wanted if not signed(each)[0].args for name in each.symbols]
        was_forced = len(symbols) == len(wanted) and before == after
        yield f"assumed: {shown}" + ("   (it was forced already)" if was_forced else "")
        yield from choice_lines(space, before, after, symbols)
    else:
        yield f"refused: {shown}"
        yield from _refusal(space, wanted)


def _refusal(space: Workspace, wanted: list[Sentence]) -> Iterator[str]:
    """Earlier choices are kept greedily, so the rest are a minimal set to take back."""
    kept, to_retract = list(wanted), list[Sentence]()
    is_ever_possible = is_possible(space, wanted)
    for choice in space.choices if is_ever_possible else ():
        if is_possible(space, [*kept, choice]):
            kept.append(choice)
        else:
            to_retract.append(choice)
    if is_ever_possible:
        yield f"  to make it possible, take back: {', '.join(map(str, to_retract))}"
    else:
        yield "  it is impossible whatever else is chosen"
    with space.kb.assuming(space.choices if is_ever_possible else []):
        yield from str(space.kb.why(negated(And(wanted)), **space.settings)).split("\n")[1:]
