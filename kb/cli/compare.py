"""`entail compare`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import product

import click

from kb.cli import contenders, flags, inputs, plots, workers
from kb.console import terminal, waiting
from kb.results import tables
from solvers.budget import Budget
from solvers.catalog import find_solver
from solvers.experiments import Contender, Trial, comparison

_HEADER = ("file", "solver", "answer", "seconds", "effort", "best fitness")


@click.command(short_help="Run several solvers on each FILE.")
@flags.files(required=True, metavar="FILE...")
@contenders.flag("cdcl,dpll,walksat,multiflip,ga")
@click.option("--timeout", default=10.0, show_default=True, metavar="SECONDS", help="For each run.")
@flags.seed
@flags.as_json
@click.option("--csv", metavar="OUT", help="Also write the table as CSV.")
@flags.plot
@workers.flags
@waiting.shown("comparing")
def compare(
    files: list[str],
    solvers: tuple[str, ...],
    timeout: float,
    seed: int,
    as_json: bool,
    csv: str | None,
    plot: str | None,
    jobs: int | None,
    cluster: str | None,
) -> None:
    """Run each solver on each FILE, and tabulate answer, time, effort and best fitness."""
    Budget(timeout)
    field = contenders.read_contenders(solvers)
    plots.check(plot)
    formulas = {file: inputs.read_formula(file, ()) for file in files}
    inputs.check_outputs(plot, csv)
    rows: list[tuple[str, Trial]] = []
    try:
        with (
            workers.executor_for(jobs, cluster) as executor,
            closing(comparison(formulas.values(), field, seed, timeout, executor)) as trials,
        ):
            runs = waiting.counted(trials, "runs", len(formulas) * len(field))
            for (file, _), each in zip(product(formulas, field), runs, strict=True):
                rows.append((file, each))
    finally:
        if rows and csv:
            cells = [(file, *each) for file, each in rows]
            terminal.emit([tables.csv_text(("file", *Trial._fields), cells)], csv)
        if rows and plot:
            plots.plot_comparison(rows, [contender.title for contender in field], plot)
        for file, each in rows if as_json else ():
            terminal.show_json({"file": file, **each._asdict()})
        if rows and not as_json and csv != "-":
            terminal.show(_table(rows, field))


def _table(rows: Sequence[tuple[str, Trial]], field: Sequence[Contender]) -> Iterator[str]:
    yield from tables.aligned_lines(_HEADER, [(file, *_cells(each)) for file, each in rows], left=3)
    gave_up = {each.solver for _, each in rows if each.answer == "UNKNOWN"}
    finders = dict.fromkeys(each.solver for each in field if each.title in gave_up)
    yield from (f"UNKNOWN: {find_solver(name).limitation}" for name in finders)


def _cells(each: Trial) -> tuple[str, ...]:
    best = each.best_true_clauses
    return (
        each.solver,
        each.answer,
        f"{each.seconds:.4f}",
        f"{each.effort:,} {each.effort_unit}",
        "-" if best is None else f"{best}/{each.clauses}",
    )
