"""`entail phase`."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from contextlib import closing
from time import monotonic

import click

from cnf.formats.writing import is_replaced
from kb.commands.support import contenders, flags, plots, workers
from kb.commands.support.command import Command, Option
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results import tables
from solvers.experiments import PhaseRow, Sweep
from solvers.generators import check_size

_MOST_RATIOS = 100_000
_SECONDS_BETWEEN_SAVES = 0.2


@Command(
    "phase",
    "Sweep the clause/variable ratio of random k-SAT.",
    contenders.flag("dpll"),
    Option(
        "-n",
        "--variables",
        "sizes",
        type=int,
        multiple=True,
        default=[10],
        help="Repeatable.  [default: 10]",
    ),
    Option("--from", "first", default=0.5, show_default=True, help="The lowest ratio."),
    Option("--to", "last", default=8.0, show_default=True, help="The highest ratio."),
    Option("--step", default=0.1, show_default=True),
    Option(
        "--formulas",
        type=click.IntRange(1, 10**6),
        default=20,
        help="At each ratio.  [default: 20]",
    ),
    flags.WIDTH,
    flags.TIMEOUT,
    flags.SEED,
    flags.JSON,
    flags.path("-o", "--csv", "csv", help="Write here, not to standard output."),
    flags.PLOT,
    *workers.FLAGS,
    example="-n 20 --plot phase.png",
    doing="sweeping",
    in_session=False,
    prints_sentences=False,
).defined_by
def run(
    context: Context,
    solvers: Sequence[str],
    sizes: Sequence[int],
    first: float,
    last: float,
    step: float,
    formulas: int,
    k: int,
    csv: str | None,
    plot: str | None,
    jobs: int | None,
    cluster: str | None,
) -> Output:
    """Solve random k-SAT at each clause/variable ratio, and write a CSV row for each solver.

    The timeout is for each formula. An interrupted sweep keeps the rows it has finished.
    """
    ratios = _ratios(first, last, step)
    for variables in sizes:
        check_size(variables, round(last * min(variables, 2**62)), k)
    plots.check(plot)
    context.check_outputs(csv)
    seed, timeout = context.settings["seed"], context.settings.get("timeout")
    field = contenders.read_contenders(solvers)
    sweep = Sweep(field, list(dict.fromkeys(sizes)), ratios, formulas, k, seed, timeout)
    rows: list[PhaseRow] = []
    # The file is rewritten as the rows come, so that even a killed sweep leaves them.
    next_save = 0.0 if csv not in (None, "-") and is_replaced(csv) else math.inf
    try:
        with (
            workers.executor_for(jobs, cluster) as executor,
            closing(sweep.rows(executor)) as coming,
        ):
            for row in context.counted(coming, "rows", len(sweep)):
                rows.append(row)
                if monotonic() >= next_save:
                    yield Content(_text(rows, context.as_json), csv)
                    next_save = monotonic() + _SECONDS_BETWEEN_SAVES
    finally:
        if rows:
            yield Content(_text(rows, context.as_json), csv)
        if rows and plot:
            plots.plot_phase(rows, k, plot)


def _text(rows: Sequence[PhaseRow], as_json: bool) -> list[str]:
    if as_json:
        return [json.dumps(row._asdict()) + "\n" for row in rows]
    return [tables.csv_text(PhaseRow._fields, rows)]


def _ratios(first: float, last: float, step: float) -> list[float]:
    if not (0 <= first <= last < 10**6 and 0 < step < math.inf):
        raise click.UsageError("ratios go from --from, at least 0, up to --to by a --step above 0")
    if (last - first) / step > _MOST_RATIOS:
        raise click.UsageError(f"that is more than {_MOST_RATIOS:,} ratios: use a larger --step")
    count = math.floor((last - first) / step + 1e-9) + 1
    return [round(first + index * step, 9) for index in range(count)]
