"""`entail phase`."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from contextlib import closing
from time import monotonic

import click

from cnf.formats.writing import check_writable, is_replaced
from kb.cli import contenders, flags, plots, workers
from kb.console import terminal, waiting
from kb.results import tables
from solvers.budget import Budget
from solvers.experiments import PhaseRow, Sweep
from solvers.generators import check_size

_MOST_RATIOS = 100_000
_SECONDS_BETWEEN_SAVES = 0.2


@click.command(short_help="Sweep the clause/variable ratio of random k-SAT.")
@contenders.flag("dpll")
@click.option(
    "-n",
    "--variables",
    "sizes",
    type=int,
    multiple=True,
    default=[10],
    help="Repeatable.  [default: 10]",
)
@click.option("--from", "first", default=0.5, show_default=True, help="The lowest ratio.")
@click.option("--to", "last", default=8.0, show_default=True, help="The highest ratio.")
@click.option("--step", default=0.1, show_default=True)
@click.option(
    "--formulas", type=click.IntRange(1, 10**6), default=20, help="At each ratio.  [default: 20]"
)
@flags.width
@flags.timeout
@flags.seed
@click.option("-o", "--csv", "csv", metavar="OUT", help="Write here, not to standard output.")
@flags.plot
@workers.flags
@waiting.shown("sweeping")
def phase(
    solvers: tuple[str, ...],
    sizes: tuple[int, ...],
    first: float,
    last: float,
    step: float,
    formulas: int,
    k: int,
    timeout: float | None,
    seed: int,
    csv: str | None,
    plot: str | None,
    jobs: int | None,
    cluster: str | None,
) -> None:
    """Solve random k-SAT at each clause/variable ratio, and write a CSV row for each solver.

    The timeout is for each formula. An interrupted sweep keeps the rows it has finished.
    """
    ratios = _ratios(first, last, step)
    for variables in sizes:
        check_size(variables, round(last * min(variables, 2**62)), k)
    Budget(timeout)
    plots.check(plot)
    if csv not in (None, "-"):
        check_writable(csv)
    sweep = Sweep(
        contenders.read_contenders(solvers),
        list(dict.fromkeys(sizes)),
        ratios,
        formulas,
        k,
        seed,
        timeout,
    )
    rows: list[PhaseRow] = []
    try:
        with workers.executor_for(jobs, cluster) as executor:
            _run(sweep, executor, rows, csv)
    finally:
        if rows:
            terminal.emit([tables.csv_text(PhaseRow._fields, rows)], csv)
        if rows and plot:
            plots.plot_phase(rows, k, plot)


def _run(sweep: Sweep, executor: Executor | None, rows: list[PhaseRow], csv: str | None) -> None:
    """Saves as it goes, so that even a killed sweep leaves its rows."""
    can_rewrite = csv not in (None, "-") and is_replaced(csv)
    next_save = 0.0
    with closing(sweep.rows(executor)) as coming:
        for row in waiting.counted(coming, "rows", len(sweep)):
            rows.append(row)
            if can_rewrite and monotonic() >= next_save:
                terminal.emit([tables.csv_text(PhaseRow._fields, rows)], csv)
                next_save = monotonic() + _SECONDS_BETWEEN_SAVES


def _ratios(first: float, last: float, step: float) -> list[float]:
    if not (0 <= first <= last < 10**6 and 0 < step < math.inf):
        raise click.UsageError("ratios go from --from, at least 0, up to --to by a --step above 0")
    if (last - first) / step > _MOST_RATIOS:
        raise click.UsageError(f"that is more than {_MOST_RATIOS:,} ratios: use a larger --step")
    count = math.floor((last - first) / step + 1e-9) + 1
    return [round(first + index * step, 9) for index in range(count)]
