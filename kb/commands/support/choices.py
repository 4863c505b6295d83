"""What the commands for choices share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cnf.errors import ArgumentError, InconsistentError, shorten
from cnf.parsing.lists import read_list
from cnf.sentence import And, Not, Sentence, Symbol
from cnf.text.names import spell_name
from cnf.text.suggestions import closest
from kb.commands.support.workspace import Workspace
from kb.results.configuration import change_lines
from kb.results.describe import MOST_LISTED, counted


def read_choices(space: Workspace, text: str, may_be_unknown: bool = False) -> list[Sentence]:
    """A known name needs no quotes."""
    known, typed = dict.fromkeys(space.kb.symbols), text.strip()
    if typed in known:
        return [Symbol(typed)]
    if typed[0] in "~!¬" and typed[1:].strip() in known:
        return [Not(Symbol(typed[1:].strip()))]
    listed = read_list(text, scope=space.kb.constants)
    for name in () if may_be_unknown else And(listed).symbols:
        if name not in known:
            if f"--{name}" in typed.split():
                raise ArgumentError(f"there is no flag --{shorten(name)} here, and no such symbol")
            close = closest(name, known)
            hint = f": did you mean {shorten(spell_name(close))}?" if close else ""
            raise ArgumentError(f"there is no symbol {shorten(spell_name(name))}{hint}")
    return listed


def forced_by(space: Workspace, chosen: Sequence[Sentence]) -> dict[str, bool]:
    try:
        with space.kb.assuming(chosen):
            return space.kb.backbone(**space.settings)
    except InconsistentError:
        advice = "check shows the conflict" + (
            ", and unassume takes a choice back" if chosen else ""
        )
        raise InconsistentError(f"there is no model: {advice}") from None


def is_possible(space: Workspace, chosen: Sequence[Sentence]) -> bool:
    with space.kb.assuming(chosen):
        return not space.kb.ask("false", **space.settings)


def choice_lines(
    space: Workspace, before: dict[str, bool], after: dict[str, bool], chosen: list[str]
) -> Iterator[str]:
    yield from change_lines(before, after, chosen, MOST_LISTED if space.lines else None)
    left = len(space.kb.symbols) - len(after)
    yield f"  {counted(left, 'symbol')} still open" if left else "  the configuration is complete"
