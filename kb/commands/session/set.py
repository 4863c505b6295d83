"""The REPL's `set`."""

from __future__ import annotations

from cnf.errors import ArgumentError, shorten
from cnf.text.printing_style import checked_notation
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.commands.support.workspace import Workspace
from solvers.budget import Budget
from solvers.catalog import find_solver


@SessionCommand(
    "set",
    "Set the solver, timeout, seed, notation, or lines of output.",
    "[NAME [VALUE]]",
    "timeout 10",
).defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    name, _, value = " ".join(text.replace("=", " ").split()).partition(" ")
    names = [*space.settings, "lines", "notation"]
    if name and name not in names:
        raise ArgumentError(f"{shorten(name)} is not a setting: there are {', '.join(names)}")
    if value:
        _change_setting(space, name, value)
    current = {**space.settings, "lines": space.lines, "notation": space.notation}
    for each in [name] if name else names:
        yield f"{each}: {str(current[each]).lower()}"


def _change_setting(space: Workspace, name: str, value: str) -> None:
    if name == "solver":
        space.settings[name] = find_solver(value).name
        return
    if name == "notation":
        space.notation = checked_notation(value.lower())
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
