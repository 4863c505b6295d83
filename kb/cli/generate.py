"""`entail generate`."""

from __future__ import annotations

from itertools import chain

import click

from cnf.formats.dimacs.writer import dimacs_lines
from cnf.formula import Formula
from kb.cli import flags
from kb.console import terminal, waiting
from solvers.experiments import THRESHOLD_3SAT
from solvers.generators import pigeonhole, planted_ksat, random_ksat
from solvers.options import Option

_RATIO = Option("ratio", float, "", highest=10**6)


@click.group(short_help="Write a random, planted or pigeonhole formula as DIMACS.")
def generate() -> None:
    """Write a formula as DIMACS. The same arguments give the same formula."""


def _ksat_flags(command: flags.Command) -> flags.Command:
    for flag in (
        flags.output,
        flags.seed,
        flags.width,
        click.option(
            "--ratio", type=float, help=f"Clauses a variable.  [{THRESHOLD_3SAT} for k=3]"
        ),
        click.option("-m", "--clauses", type=int, help="In place of --ratio."),
        click.option("-n", "--variables", type=int, required=True),
    ):
        command = flag(command)
    return command


@generate.command("random")
@_ksat_flags
@waiting.shown("generating")
def random_formula(
    variables: int, clauses: int | None, ratio: float | None, k: int, seed: int, output: str | None
) -> None:
    """Uniform random k-SAT."""
    formula = random_ksat(variables, _clause_count(variables, clauses, ratio, k), k, seed)
    _write(formula, f"random {k}-SAT, seed {seed}", output)


@generate.command("planted")
@_ksat_flags
@waiting.shown("generating")
def planted_formula(
    variables: int, clauses: int | None, ratio: float | None, k: int, seed: int, output: str | None
) -> None:
    """Random k-SAT with a hidden model."""
    formula = planted_ksat(variables, _clause_count(variables, clauses, ratio, k), k, seed)
    _write(formula, f"planted {k}-SAT, seed {seed}", output)


@generate.command("pigeonhole")
@click.option("-n", "--holes", type=int, required=True)
@flags.output
@waiting.shown("generating")
def pigeonhole_formula(holes: int, output: str | None) -> None:
    """One pigeon more than there are holes: unsatisfiable."""
    _write(pigeonhole(holes), f"pigeonhole, {holes + 1} pigeons in {holes} holes", output)


def _clause_count(variables: int, clauses: int | None, ratio: float | None, k: int) -> int:
    if clauses is None and ratio is None and k == 3:
        ratio = THRESHOLD_3SAT
    if clauses is None and ratio is not None:
        return round(float(_RATIO.checked(ratio)) * min(variables, 2**62))
    if clauses is None or ratio is not None:
        raise click.UsageError("give one of --clauses and --ratio")
    return clauses


def _write(formula: Formula, title: str, output: str | None) -> None:
    lines = chain([f"c {title}\n"], dimacs_lines(formula))
    terminal.emit(waiting.counted(lines, "lines written", len(formula) + 2), output)
