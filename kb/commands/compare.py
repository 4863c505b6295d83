"""`entail compare`."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import product

from kb.commands.support import contenders, flags, plots, workers
from kb.commands.support.command import Argument, Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results import tables
from solvers.catalog import find_solver
from solvers.experiments import Contender, Trial, comparison

_HEADER = ("file", "solver", "answer", "seconds", "effort", "best fitness")


@Command(
    "compare",
    "Run several solvers on each FILE.",
    Argument("files", Role.INPUT, nargs=-1, required=True, metavar="FILE..."),
    contenders.flag("cdcl,dpll,walksat,multiflip,ga"),
    Option(
        "--timeout",
        role=Role.SETTING,
        default=10.0,
        show_default=True,
        metavar="SECONDS",
        help="For each run.",
    ),
    flags.SEED,
    flags.LET,
    flags.JSON,
    flags.path("--csv", help="Also write the table as CSV."),
    flags.PLOT,
    *workers.FLAGS,
    example="hard.cnf --solver cdcl,dpll",
    doing="comparing",
    in_session=False,
    prints_sentences=False,
).defined_by
def run(
    context: Context,
    files: Sequence[str],
    solvers: Sequence[str],
    csv: str | None,
    plot: str | None,
    jobs: int | None,
    cluster: str | None,
) -> Output:
    """Run each solver on each FILE, and tabulate answer, time, effort and best fitness."""
    seed, timeout = context.settings["seed"], context.settings["timeout"]
    field = contenders.read_contenders(solvers)
    plots.check(plot)
    formulas = {}
    with context.overrides.shared():
        for file in files:
            with context.reading(file):
                formulas[file] = context.overrides.formula(context.source(file))
    context.check_outputs(plot, csv)
    rows: list[tuple[str, Trial]] = []
    try:
        with (
            workers.executor_for(jobs, cluster) as executor,
            closing(comparison(formulas.values(), field, seed, timeout, executor)) as trials,
        ):
            runs = context.counted(trials, "runs", len(formulas) * len(field))
            for (file, _), each in zip(product(formulas, field), runs, strict=True):
                rows.append((file, each))
    finally:
        if rows and csv:
            cells = [(file, *each) for file, each in rows]
            yield Content([tables.csv_text(("file", *Trial._fields), cells)], csv)
        if rows and plot:
            plots.plot_comparison(rows, [contender.title for contender in field], plot)
        if context.as_json:
            yield (json.dumps({"file": file, **each._asdict()}) for file, each in rows)
        elif rows and csv != "-":
            yield _table(rows, field)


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
