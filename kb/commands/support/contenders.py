"""The --solver flag of the experiments, where each solver brings its own options."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from cnf.errors import ArgumentError, shorten
from cnf.formula import Formula
from kb.commands.support.command import Option
from solvers.catalog import checked_options, find_solver
from solvers.experiments import Contender, trial


def flag(default: str) -> Option:
    return Option(
        "--solver",
        "solvers",
        multiple=True,
        default=[default],
        show_default=True,
        metavar="NAME",
        help="Repeat it, or list several with commas. Options follow a name: 'walksat noise=0.4'.",
    )


def read_contenders(typed: Iterable[str]) -> list[Contender]:
    titles = dict.fromkeys(" ".join(each.split()) for text in typed for each in text.split(","))
    contenders = list(map(_contender, titles))
    for contender in contenders:
        # Refuses options that conflict, and keeps the solver's import out of the first timing.
        trial(Formula([[1]]), contender, 0, 0)
    return contenders


def _contender(title: str) -> Contender:
    name, *settings = title.split(" ")
    options = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise ArgumentError(f"a solver's option is written NAME=VALUE, not {shorten(setting)}")
        options[key.replace("-", "_")] = _value(value)
    return Contender(title, name, checked_options(find_solver(name), options))


def _value(text: str) -> object:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return {"true": True, "false": False}.get(text.lower(), text)
