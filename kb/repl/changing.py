"""The REPL's commands that change its knowledge base or settings."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from cnf.errors import ArgumentError, UndecidedError, printable, shorten
from cnf.formats.kb_format.reader import parse_document
from cnf.text.names import spell_name
from kb.console import terminal
from kb.repl.configuring import unassume
from kb.repl.workspace import Workspace
from kb.results.describe import counted, entry_line
from solvers.budget import Budget
from solvers.catalog import find_solver

# A tell must feel instant, so its check for a clash is brief.
_SECONDS_TO_CHECK = 2
_NEW_SYMBOLS_SHOWN = 6
_FLAG = r"(?<!\S)(?:--\S*|-[A-Za-z]+(?:=\S*)?(?!\S))|^(?:>|(?:as|to)(?=\s))"


def tell(space: Workspace, text: str) -> Iterator[str]:
    document, known = parse_document(text), set(space.kb.symbols)
    if document.queries:
        raise ArgumentError("tell takes sentences, not questions: ask it, or write a rule with =>")
    if text.strip().upper().replace(" ", "") in ("ASK:", "TELL:"):
        raise ArgumentError("TELL: and ASK: are for files: here, end a query with ?")
    if not document.entries:
        raise ArgumentError("tell needs a sentence, as in: tell Rain => Wet")
    was_inconsistent = _is_inconsistent(space)
    space.tell(document)
    for entry in document.entries:
        new = [spell_name(name) for name in entry.sentence.symbols if name not in known]
        shown = ", ".join(new[:_NEW_SYMBOLS_SHOWN]) + ", ..." * (len(new) > _NEW_SYMBOLS_SHOWN)
        yield f"told: {entry}" + f"   (new: {shown})" * bool(new)
    if was_inconsistent:
        yield "the knowledge base is still inconsistent"
    else:
        yield from _report_clash(space)


def retract(space: Workspace, text: str) -> Iterator[str]:
    target = text.strip()
    if not target:
        raise ArgumentError("retract needs a label, a sentence, or a number from list")
    if target in map(str, space.choices) and target not in space.kb:
        yield from unassume(space, text)
        return
    labels = {entry.label for entry in space.kb}
    unquoted = target.removeprefix('"').removesuffix('"')
    if target not in labels and unquoted in labels:
        target = unquoted
    is_place = target not in labels and target.isdecimal() and len(target) < 12
    if is_place and not 1 <= int(target) <= len(space.kb):
        raise ArgumentError(
            f"there is no number {target}: list shows {counted(len(space.kb), 'sentence')}"
        )
    for entry in space.retract(list(space.kb)[int(target) - 1] if is_place else target):
        yield f"retracted: {entry}"


def undo(space: Workspace, _: str) -> Iterator[str]:
    yield f"undone: {printable(space.undo())}"


def load(space: Workspace, text: str) -> Iterator[str]:
    path = path_in(text)
    if path is None:
        raise ArgumentError("load needs a file")
    yield from load_file(space, path)


def load_file(space: Workspace, path: str) -> Iterator[str]:
    before = len(space.kb)
    space.load(path)
    sentences, symbols = (
        counted(len(space.kb) - before, "sentence"),
        counted(len(space.kb.symbols), "symbol"),
    )
    yield f"loaded {sentences} from {printable(path)}; {symbols} in all"
    yield from _report_clash(space)


def save(space: Workspace, text: str) -> Iterator[str]:
    path = path_in(text) or space.path
    if path is None:
        raise ArgumentError("save needs a file, as in: save rules.kb")
    space.save(path)
    yield f"saved {counted(len(space.kb), 'sentence')} to {printable(path)}"
    warn_of_unsaved_choices(space)


def warn_of_unsaved_choices(space: Workspace) -> None:
    if space.choices:
        chosen = shorten(", ".join(map(str, space.choices)))
        terminal.warn(f"the choices ({chosen}) are not written: tell a choice to keep it as a fact")


def reset(space: Workspace, _: str) -> Iterator[str]:
    space.reset()
    yield "the knowledge base is empty; undo brings it back"


def set_(space: Workspace, text: str) -> Iterator[str]:
    name, _, value = " ".join(text.replace("=", " ").split()).partition(" ")
    names = [*space.settings, "lines"]
    if name and name not in names:
        raise ArgumentError(f"{shorten(name)} is not a setting: there are {', '.join(names)}")
    if value:
        _change_setting(space, name, value)
    current = {**space.settings, "lines": space.lines}
    for each in [name] if name else names:
        yield f"{each}: {str(current[each]).lower()}"


def path_in(text: str) -> str | None:
    path = text.strip()
    if len(path) > 1 and path[0] == path[-1] and path[0] in "\"'":
        path = path[1:-1]
    elif (flag := re.search(_FLAG, path)) and not os.path.isfile(path):
        raise ArgumentError(
            f"there is no flag or word {shorten(flag[0])} here; if it is part of the file's name, "
            "put that name in quotes"
        )
    return os.path.expanduser(path) or None


def _change_setting(space: Workspace, name: str, value: str) -> None:
    if name == "solver":
        space.settings[name] = find_solver(value).name
        return
    try:
        if name == "timeout":
            space.settings[name] = (
                None if value in ("none", "off") else Budget(float(value)).timeout
            )
        elif name == "seed":
            space.settings[name] = int(value)
        else:
            space.lines = max(0, int(value))
    except ValueError:
        wanted = "a number of seconds, or none" if name == "timeout" else "a whole number"
        raise ArgumentError(f"{name} is {wanted}, not {shorten(value)}") from None


def _is_inconsistent(space: Workspace) -> bool | None:
    return space.kb.ask("false", timeout=_check_time(space)).entailed


def _check_time(space: Workspace) -> float:
    return float(min(_SECONDS_TO_CHECK, space.settings["timeout"] or _SECONDS_TO_CHECK))


def _report_clash(space: Workspace) -> Iterator[str]:
    is_inconsistent = _is_inconsistent(space)
    if is_inconsistent is None:
        yield "it is not yet known whether the knowledge base is consistent: check finds out"
    elif is_inconsistent:
        yield "the knowledge base is now inconsistent; undo takes that back"
        try:
            clash = space.kb.conflict(timeout=_check_time(space))
        except UndecidedError:
            yield "check shows the clash"
        else:
            yield "these clash:"
            yield from (f"  {entry_line(entry)}" for entry in clash)
    elif space.choices:
        with space.kb.assuming(space.choices):
            are_impossible = _is_inconsistent(space)
        if are_impossible:
            yield (
                "the choices are no longer possible: check shows the clash, and unassume takes "
                "one back"
            )
