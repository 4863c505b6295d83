"""The REPL's commands for making choices one at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from cnf.errors import ArgumentError, InconsistentError, shorten
from cnf.parsing.lists import read_list
from cnf.rewriting.junctions import negated, signed
from cnf.sentence import And, Not, Sentence, Symbol
from cnf.text.names import spell_name
from kb.repl.workspace import Workspace
from kb.results.configuration import change_lines, open_lines
from kb.results.describe import MOST_LISTED, counted


def assume(space: Workspace, text: str) -> Iterator[str]:
    if not text.strip():
        raise ArgumentError("assume needs a choice, as in: assume Road, or: assume ~Road")
    wanted = [each for each in dict.fromkeys(_read(space, text)) if each not in space.choices]
    shown, before = ", ".join(map(str, wanted)), _forced(space, space.choices)
    if not wanted:
        yield "that is chosen already"
    elif _is_possible(space, [*space.choices, *wanted]):
        after = _forced(space, [*space.choices, *wanted])
        space.choose([*space.choices, *wanted], f"assume {shown}")
        symbols = [name for each in wanted if not signed(each)[0].args for name in each.symbols]
        was_forced = len(symbols) == len(wanted) and before == after
        yield f"assumed: {shown}" + "   (it was forced already)" * was_forced
        yield from _changes(space, before, after, symbols)
    else:
        yield f"refused: {shown}"
        yield from _refusal(space, wanted)


def unassume(space: Workspace, text: str) -> Iterator[str]:
    typed, choices = text.strip(), space.choices
    if typed.isdecimal() and len(typed) < 12:
        gone = choices[int(typed) - 1 : int(typed)] if int(typed) else []
    elif typed:
        named = _read(space, text, may_be_unknown=True)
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
    are_possible = _is_possible(space, choices)
    before, after = (_forced(space, each) if are_possible else {} for each in (choices, kept))
    space.choose(kept, f"unassume {shown}")
    yield f"taken back: {shown}"
    yield from _changes(space, before, after, []) if are_possible else ()


def choices(space: Workspace, text: str) -> Iterator[str]:
    features, top = dict(space.kb.features), None
    if text.strip():
        top = next(iter(_read(space, text)[0].symbols), "")
        if top not in features:
            raise ArgumentError(f"{shorten(text.strip())} is no feature of a feature model")
    for number, choice in enumerate(space.choices, 1):
        yield f"chosen {number}: {choice}"
    forced, names = _forced(space, space.choices), space.kb.symbols
    left = sum(name not in forced for name in names)
    yield f"{counted(left, 'symbol')} still open" + ":" * bool(left)
    yield from open_lines(names, features, forced, top)


def _read(space: Workspace, text: str, may_be_unknown: bool = False) -> list[Sentence]:
    """A known name needs no quotes."""
    known, typed = dict.fromkeys(space.kb.symbols), text.strip()
    if typed in known:
        return [Symbol(typed)]
    if typed[0] in "~!" and typed[1:].strip() in known:
        return [Not(Symbol(typed[1:].strip()))]
    listed = read_list(text)
    for name in () if may_be_unknown else And(listed).symbols:
        if name not in known:
            close = get_close_matches(name, known, n=1)
            hint = f": did you mean {shorten(spell_name(close[0]))}?" if close else ""
            raise ArgumentError(f"there is no symbol {shorten(spell_name(name))}{hint}")
    return listed


def _forced(space: Workspace, chosen: Sequence[Sentence]) -> dict[str, bool]:
    try:
        with space.kb.assuming(chosen):
            return space.kb.backbone(**space.settings)
    except InconsistentError:
        advice = "check shows the clash" + ", and unassume takes a choice back" * bool(chosen)
        raise InconsistentError(f"there is no model: {advice}") from None


def _is_possible(space: Workspace, chosen: Sequence[Sentence]) -> bool:
    with space.kb.assuming(chosen):
        return not space.kb.ask("false", **space.settings)


def _changes(
    space: Workspace, before: dict[str, bool], after: dict[str, bool], chosen: list[str]
) -> Iterator[str]:
    yield from change_lines(before, after, chosen, MOST_LISTED if space.lines else None)
    left = len(space.kb.symbols) - len(after)
    yield f"  {counted(left, 'symbol')} still open" if left else "  the configuration is complete"


def _refusal(space: Workspace, wanted: list[Sentence]) -> Iterator[str]:
    """Earlier choices are kept for as long as they fit, so none of the rest can stay."""
    kept, in_the_way = list(wanted), list[Sentence]()
    is_ever_possible = _is_possible(space, wanted)
    for choice in space.choices if is_ever_possible else ():
        (kept if _is_possible(space, [*kept, choice]) else in_the_way).append(choice)
    if is_ever_possible:
        yield f"  to make it possible, take back: {', '.join(map(str, in_the_way))}"
    else:
        yield "  it is impossible whatever else is chosen"
    with space.kb.assuming(space.choices if is_ever_possible else []):
        yield from str(space.kb.why(negated(And(wanted)), **space.settings)).split("\n")[1:]
