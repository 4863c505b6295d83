"""The arguments and flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import click

from kb.cli import inputs
from solvers.budget import Budget
from solvers.catalog import SOLVERS, checked_options, find_solver, solver_names
from solvers.options import Option

Command = TypeVar("Command", bound=Callable[..., Any])

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
output = click.option("-o", "--output", metavar="OUT", help="Write here, not to standard output.")
timeout = click.option("--timeout", type=float, metavar="SECONDS", help="Give up after this long.")
seed = click.option("--seed", type=int, default=0, help="The same seed gives the same run.")
width = click.option("-k", default=3, show_default=True, help="Literals in a clause.")
plot = click.option("--plot", metavar="PICTURE", help="Draw a plot, as .png, .svg or .pdf.")
show_all = click.option("--all", "show_all", is_flag=True, help="List more than the first 20.")
only_true = click.option("--only-true", is_flag=True, help="Print only the symbols that are true.")
limit = click.option(
    "--limit", type=click.IntRange(1), metavar="N", help="Stop after N, not at a screenful."
)


def _one_file(_: click.Context, __: click.Parameter, pattern: str) -> str:
    first, *others = inputs.expanded(pattern)
    if others:
        raise click.UsageError(f"{pattern} matches {1 + len(others)} files, and FILE is one")
    return first


file = click.argument("file", callback=_one_file)
files = partial(
    click.argument, "files", nargs=-1, callback=lambda _, __, each: inputs.expanded(*each)
)


def knowledge(command: Command) -> Command:
    """FILE and --tell."""
    tell = click.option("--tell", "told", multiple=True, metavar="SENTENCE", help="Add to FILE.")
    return file(tell(command))


def solver(command: Command) -> Command:
    """--solver, --timeout, --seed, and a flag for each option in the table of solvers."""
    owners: dict[str, dict[str, Option]] = {}
    for info in SOLVERS.values():
        for option in info.options:
            if option.is_plain:
                owners.setdefault(option.name, {})[info.name] = option
    for options in reversed(owners.values()):
        command = _option_flag(options)(command)
    name = click.option(
        "--solver", default="cdcl", metavar="NAME", help=f"{solver_names()}.  [default: cdcl]"
    )
    return name(timeout(seed(command)))


def complete_solver(command: Command) -> Command:
    """--solver, --timeout and --seed, for a question that needs refutations."""
    names = solver_names(only_complete=True)
    name = click.option(
        "--solver", default="cdcl", metavar="NAME", help=f"{names}.  [default: cdcl]"
    )
    return name(timeout(seed(command)))


def solver_settings(flags: dict[str, Any]) -> dict[str, Any]:
    """Keyword arguments for `solve` or `ask`, checked before any file is read."""
    settings = {name: value for name, value in flags.items() if value is not None}
    options = {key: settings[key] for key in settings if key not in ("solver", "timeout", "seed")}
    checked_options(find_solver(settings["solver"]), options)
    if settings.get("proof") == "-":
        raise click.UsageError("--proof needs a file: standard output holds the answer")
    Budget(settings.get("timeout"))
    return settings


def _option_flag(by_solver: dict[str, Option]) -> Callable[[Command], Command]:
    option = next(iter(by_solver.values()))
    flag = option.name.replace("_", "-")
    text = f"{', '.join(by_solver)}: {option.help}."
    if option.kind is bool:
        return click.option(f"--{flag}/--no-{flag}", default=None, help=text)
    if option.choices:
        choices = [choice for owned in by_solver.values() for choice in owned.choices]
        return click.option(f"--{flag}", metavar="NAME", help=f"{text} ({', '.join(choices)})")
    return click.option(f"--{flag}", type=option.kind, help=text)
