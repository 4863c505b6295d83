"""The one table of solvers and their options. The command line takes its flags from here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any

from cnf.errors import ArgumentError, excerpt, shorten
from cnf.support.imports import module_named
from solvers.options import BRANCHING_RULES, Option, suggestion
from solvers.result import Status


@dataclass(frozen=True)
class SolverInfo:
    """One entry of `SOLVERS`.

    Attributes:
        name: What `solver=` and `--solver` take.
        summary: A description in a few words.
        complete: Whether it can prove that there is no model.
        effort: The key of `Result.stats` that best measures its work.
        options: The keyword options that `solve` takes for this solver.

    Examples:
        >>> SOLVERS["walksat"].complete
        False
        >>> [option.name for option in SOLVERS["portfolio"].options]
        ['proof']
    """

    name: str
    summary: str
    complete: bool
    effort: str
    _module: str
    options: tuple[Option, ...] = ()

    @property
    def limitation(self) -> str:
        """A sentence that says what an incomplete solver cannot do. Empty for a complete one."""
        return "" if self.complete else f"{self.name} cannot prove unsatisfiability, but cdcl can"

    def _engine(self) -> Callable[..., Status]:
        """The function `run(formula, run, budget, seed, **options)` of its module."""
        engine: Callable[..., Status] = module_named(self._module).run
        member = self.name.partition(":")[2]
        return partial(engine, member) if member else engine

    def __reduce__(self) -> tuple[Any, ...]:
        return find_solver, (self.name,)


def require_complete(info: SolverInfo, need: str) -> None:
    if not info.complete:
        raise ArgumentError(f"{need} needs a refutation: {info.limitation}")


def checked_options(info: SolverInfo, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are given. None stands for an option's default."""
    given = {name: value for name, value in options.items() if value is not None}
    known = {option.name: option for option in info.options}
    if "proof" in given and "proof" not in known:
        require_complete(info, "a proof")
        raise ArgumentError(f"{info.name} writes no proof, but cdcl does")
    for name in given:
        if name not in known:
            listing = f"it has {', '.join(known)}" if known else "it has none"
            raise ArgumentError(
                f"{info.name} has no option {shorten(name)}{suggestion(name, known)}; {listing}"
            )
    return {name: known[name].checked(value) for name, value in given.items()}


_PROOF = Option("proof", PathLike, "where a DRAT refutation is written")
_CDCL = SolverInfo(
    "cdcl",
    "DPLL with clause learning",
    True,
    "decisions",
    "solvers.cdcl",
    (
        _PROOF,
        Option("restart_interval", int, "fewest conflicts between restarts", lowest=1),
        Option(
            "reduce_interval", int, "conflicts before learnt clauses are first thinned", 1, 10**9
        ),
        Option(
            "inprocess_interval",
            int,
            "conflicts that pace the modes, rephasing and simplification",
            1,
            10**9,
        ),
        Option("mode", str, "the style of search", choices=("alternating", "focused", "stable")),
        Option("rephase", bool, "take new phases from the best trail and from local search"),
        Option("vivify", bool, "shorten clauses by propagation"),
        Option("eliminate", bool, "eliminate variables and subsumed clauses, in a long search"),
        Option("equate", bool, "find equivalent variables before each elimination"),
    ),
)
_DPLL = SolverInfo(
    "dpll",
    "the textbook's backtracking search",
    True,
    "decisions",
    "solvers.dpll",
    (
        Option("branching", str, "how the next literal is picked", choices=BRANCHING_RULES),
        Option("unit_propagation", bool, "assign the last open literal of a clause"),
        Option("pure_literals", bool, "assign literals whose negation is in no open clause"),
        Option("trace", Callable, "is called with each step of the search"),
    ),
)

_NOISE = Option("noise", float, "the chance of a random move", highest=1)
_MAX_FLIPS = Option("max_flips", int, "moves in one try, or for one v")
_MAX_TRIES = Option("max_tries", int, "starts from random assignments", lowest=1)
_PRESET_HELP = "a named set of the other options"
_WALKSAT = SolverInfo(
    "walksat",
    "local search, one flip at a time",
    False,
    "flips",
    "solvers.local.walksat",
    (
        Option(
            "preset",
            str,
            _PRESET_HELP,
            choices=("probsat", "skc", "textbook", "scaled", "restarts"),
        ),
        _NOISE,
        _MAX_FLIPS,
        _MAX_TRIES,
        Option("cb", float, "how strongly probsat avoids breaking clauses", 1, 50),
        Option("eps", float, "probsat's offset to the break count, for short clauses", 0.01, 100),
    ),
)
_MULTIFLIP = SolverInfo(
    "multiflip",
    "local search, several flips at a time",
    False,
    "flips",
    "solvers.local.multiflip",
    (
        _NOISE,
        _MAX_FLIPS,
        Option("max_v", int, "the most variables flipped together", 1, 64),
        Option("max_subsets", int, "above this many subsets the choice is greedy, not exact"),
    ),
)
_GA = SolverInfo(
    "ga",
    "a genetic algorithm",
    False,
    "generations",
    "solvers.local.genetic",
    (
        Option("preset", str, _PRESET_HELP, choices=("memetic", "elitist", "survival")),
        Option("population", int, "individuals in a generation", 2, 10**6),
        Option("survivors", int, "the best so many go on unchanged"),
        Option("parents", int, "the best so many may breed", lowest=1),
        Option("crossover", float, "the share of children with two parents", highest=1),
        Option("mutation", float, "the share of children that mutate", highest=1),
        Option("mutated_genes", float, "the share of a mutant's genes that flip", highest=1),
        Option("local_flips", int, "flips that improve each child"),
        Option("patience", int, "restart after so many generations with no better best", 1),
        Option("max_generations", int, "generations bred in one try"),
        _MAX_TRIES,
    ),
)
_PORTFOLIO = SolverInfo(
    "portfolio", "a race of cdcl and walksat", True, "decisions", "solvers.portfolio", (_PROOF,)
)

SOLVERS: Mapping[str, SolverInfo] = {
    info.name: info for info in (_CDCL, _DPLL, _WALKSAT, _MULTIFLIP, _GA, _PORTFOLIO)
}
"""The built-in solvers by name, each as a `SolverInfo`. `pysat:NAME` is not listed."""


PYSAT_PREFIX = "pysat:"
_PYSAT = SolverInfo(
    f"{PYSAT_PREFIX}NAME", "an engine of python-sat", True, "decisions", "solvers.pysat_engines"
)


def solver_names(only_complete: bool = False) -> str:
    listed = (*SOLVERS.values(), _PYSAT)
    return ", ".join(info.name for info in listed if info.complete or not only_complete)


def find_solver(name: str) -> SolverInfo:
    if isinstance(name, str) and name.startswith(PYSAT_PREFIX):
        member = module_named(_PYSAT._module).full_name(name.removeprefix(PYSAT_PREFIX))
        return replace(_PYSAT, name=PYSAT_PREFIX + member)
    if not isinstance(name, str) or name not in SOLVERS:
        typed = name if isinstance(name, str) else excerpt(name)
        raise ArgumentError(
            f"there is no solver {shorten(typed)}{suggestion(typed, SOLVERS)}; "
            f"choose from {solver_names()}"
        )
    return SOLVERS[name]
