"""The parameters that several commands share."""

from __future__ import annotations

from functools import partial
from typing import Any

import click

import solvers.options
from kb.commands.support.command import Argument, Option, Role
from solvers.budget import Budget
from solvers.catalog import SOLVERS, checked_options, find_solver, solver_names


def switch(*names: str, help: str) -> Option:
    return Option(*names, is_flag=True, help=help)


def repeated(*names: str, metavar: str, help: str) -> Option:
    """A flag that takes text in the syntax of sentences, and may be given several times."""
    return Option(*names, role=Role.TEXT, multiple=True, metavar=metavar, help=help)


def path(*names: str, role: Role = Role.OUTPUT, metavar: str = "OUT", help: str) -> Option:
    return Option(*names, role=role, metavar=metavar, help=help)


def solver(names: str) -> tuple[Option, ...]:
    """--solver with these names in its help, --timeout and --seed."""
    text = f"{names}.  [default: cdcl]"
    name = Option("--solver", role=Role.SETTING, default="cdcl", metavar="NAME", help=text)
    return name, TIMEOUT, SEED


def any_solver() -> list[Option]:
    """Also a flag for each option in the table of solvers."""
    owners: dict[str, dict[str, solvers.options.Option]] = {}
    for info in SOLVERS.values():
        for option in info.options:
            if option.is_plain:
                owners.setdefault(option.name, {})[info.name] = option
    return [*solver(solver_names()), *map(_option_flag, owners.values())]


def _option_flag(by_solver: dict[str, solvers.options.Option]) -> Option:
    option = next(iter(by_solver.values()))
    flag = option.name.replace("_", "-")
    text = f"{', '.join(by_solver)}: {option.help}."
    if option.kind is bool:
        return Option(f"--{flag}/--no-{flag}", role=Role.SETTING, default=None, help=text)
    if option.choices:
        choices = ", ".join(choice for owned in by_solver.values() for choice in owned.choices)
        return Option(f"--{flag}", role=Role.SETTING, metavar="NAME", help=f"{text} ({choices})")
    return Option(f"--{flag}", role=Role.SETTING, type=option.kind, help=text)


def checked_settings(values: dict[str, Any]) -> dict[str, Any]:
    """Keyword arguments for the library, checked before any file is read."""
    settings = {name: value for name, value in values.items() if value is not None}
    if "solver" in settings:
        options = {key: settings[key] for key in settings.keys() - {"solver", "timeout", "seed"}}
        checked_options(find_solver(settings["solver"]), options)
    Budget(settings.get("timeout"))
    return settings


def check_proof(proof: str, settings: dict[str, Any]) -> None:
    """Refuse --proof for a solver that cannot write one."""
    checked_settings(settings | {"proof": proof})
    if proof == "-":
        raise click.UsageError("--proof needs a file: standard output holds the answer")


FILE = Argument("file", Role.KNOWLEDGE)
TELL = Option(
    "--tell", "told", role=Role.KNOWLEDGE, multiple=True, metavar="SENTENCE", help="Add this too."
)
_let = partial(
    Option,
    "--let",
    role=Role.KNOWLEDGE,
    multiple=True,
    metavar="NAME=VALUE",
    help="Use this value for the file's let NAME.",
)
LET = _let()  # for a command that reads a file in the REPL too
KNOWLEDGE = FILE, TELL, _let(in_session=False)
JSON = Option(
    "--json", "as_json", role=Role.JSON, is_flag=True, help="Print one JSON object a line."
)
TIMEOUT = Option(
    "--timeout", role=Role.SETTING, type=float, metavar="SECONDS", help="Give up after this long."
)
SEED = Option("--seed", role=Role.SETTING, default=0, help="The same seed gives the same run.")
COMPLETE_SOLVER = solver(solver_names(only_complete=True))
OUTPUT = path("-o", "--output", help="Write here, not to standard output.")
PLOT = path("--plot", metavar="PICTURE", help="Draw a plot, as .png, .svg or .pdf.")
WIDTH = Option("-k", default=3, show_default=True, help="Literals in a clause.")
ALL = switch("--all", "show_all", help="List more than the first 20.")
ONLY_TRUE = switch("--only-true", help="Print only the symbols that are true.")
OVER = repeated("--over", metavar="SYMBOLS", help="Project on these, as in A,B.")
STEPS = switch("--steps", help="Show each line on the way, with its law.")
LIMIT = Option(
    "--limit", type=click.IntRange(1), metavar="N", help="Stop after N, not at a screenful."
)
