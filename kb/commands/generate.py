"""`entail generate`."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain

import click

import solvers.options
from cnf.formats.dimacs.writer import dimacs_lines
from cnf.formula import Formula
from kb.commands.support import flags
from kb.commands.support.command import Command, Group, Option
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results.clauses import formula_json
from solvers.experiments import THRESHOLD_3SAT
from solvers.generators import pigeonhole, planted_ksat, random_ksat

_RATIO = solvers.options.Option("ratio", float, "", highest=10**6)
_KSAT_FLAGS = (
    Option("-n", "--variables", type=int, required=True),
    Option("-m", "--clauses", type=int, help="In place of --ratio."),
    Option("--ratio", type=float, help=f"Clauses a variable.  [{THRESHOLD_3SAT} for k=3]"),
    flags.WIDTH,
    flags.SEED,
    flags.JSON,
    flags.OUTPUT,
)


def _ksat(name: str, summary: str, generator: Callable[[int, int, int, int], Formula]) -> Command:
    @Command(
        f"generate {name}",
        summary,
        *_KSAT_FLAGS,
        example="-n 50",
        doing="generating",
        prints_sentences=False,
    ).defined_by
    def command(
        context: Context,
        variables: int,
        clauses: int | None,
        ratio: float | None,
        k: int,
        output: str | None,
    ) -> Output:
        seed = context.settings["seed"]
        formula = generator(variables, _clause_count(variables, clauses, ratio, k), k, seed)
        yield _content(context, formula, f"{name} {k}-SAT, seed {seed}", output)

    return command


@Command(
    "generate pigeonhole",
    "One pigeon more than there are holes: unsatisfiable.",
    Option("-n", "--holes", type=int, required=True),
    flags.JSON,
    flags.OUTPUT,
    example="-n 8",
    doing="generating",
    prints_sentences=False,
).defined_by
def _pigeonhole(context: Context, holes: int, output: str | None) -> Output:
    title = f"pigeonhole, {holes + 1} pigeons in {holes} holes"
    yield _content(context, pigeonhole(holes), title, output)


run = Group(
    "generate",
    [
        _ksat("random", "Uniform random k-SAT.", random_ksat),
        _ksat("planted", "Random k-SAT with a hidden model.", planted_ksat),
        _pigeonhole,
    ],
    help="Write a formula as DIMACS. The same arguments give the same formula.",
    short_help="Write a random, planted or pigeonhole formula as DIMACS.",
)


def _clause_count(variables: int, clauses: int | None, ratio: float | None, k: int) -> int:
    if clauses is None and ratio is None and k == 3:
        ratio = THRESHOLD_3SAT
    if clauses is None and ratio is not None:
        return round(float(_RATIO.checked(ratio)) * min(variables, 2**62))
    if clauses is None or ratio is not None:
        raise click.UsageError("give one of --clauses and --ratio")
    return clauses


def _content(context: Context, formula: Formula, title: str, output: str | None) -> Content:
    if context.as_json:
        return Content([formula_json(formula)], output)
    lines = chain([f"c {title}\n"], dimacs_lines(formula))
    return Content(context.counted(lines, "lines written", len(formula) + 2), output)
