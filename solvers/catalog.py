"""The one table of solvers and their options. The command line takes its flags from here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from cnf.errors import ArgumentError, shorten
from solvers.options import Option, suggestion
from solvers.result import Status


@dataclass(frozen=True)
class SolverInfo:
    name: str
    summary: str
    complete: bool  # whether it can prove that there is no model
    _module: str
    options: tuple[Option, ...] = ()

    def _engine(self) -> Callable[..., Status]:
        """The function `run(formula, run, budget, seed, **options)` of its module."""
        engine: Callable[..., Status] = import_module(self._module).run
        return engine

    def _checked(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """The options that are given. None stands for an option's default."""
        known = {option.name: option for option in self.options}
        for name in options:
            if name not in known:
                listing = f"it has {', '.join(known)}" if known else "it has none"
                raise ArgumentError(
                    f"{self.name} has no option {shorten(name)}{suggestion(name, known)}; {listing}"
                )
        given = ((name, value) for name, value in options.items() if value is not None)
        return {name: known[name].checked(value) for name, value in given}


BRANCHING_RULES = ("first", "random", "moms", "jw", "dlis")

_CDCL = SolverInfo(
    "cdcl",
    "DPLL with clause learning",
    True,
    "solvers.cdcl",
    (
        Option("restart_interval", int, "fewest conflicts between restarts", lowest=1),
        Option(
            "reduce_interval", int, "conflicts before learnt clauses are first thinned", 1, 10**9
        ),
    ),
)
_DPLL = SolverInfo(
    "dpll",
    "the textbook's backtracking search",
    True,
    "solvers.dpll",
    (
        Option("branching", str, "how the next literal is picked", choices=BRANCHING_RULES),
        Option("unit_propagation", bool, "assign the last open literal of a clause"),
        Option("pure_literals", bool, "assign literals whose negation is in no open clause"),
        Option("trace", Callable, "is called with each step of the search"),
    ),
)

SOLVERS: Mapping[str, SolverInfo] = {info.name: info for info in (_CDCL, _DPLL)}


def find_solver(name: str) -> SolverInfo:
    if not isinstance(name, str) or name not in SOLVERS:
        raise ArgumentError(
            f"there is no solver {shorten(str(name))}{suggestion(str(name), SOLVERS)}; "
            f"choose from {', '.join(SOLVERS)}"
        )
    return SOLVERS[name]
