"""`entail solve`."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any

import click

import solvers
from cnf.errors import EntailWarning, printable, warn
from cnf.formats.dimacs.naming import name_lines
from cnf.formats.document import Document
from cnf.formula import Formula
from kb.commands.support import flags, plots, workers
from kb.commands.support.command import Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Note, Result
from kb.results.trace import TraceWording
from solvers import Status
from solvers.catalog import find_solver
from solvers.dispatch import check_splitting

_LITERALS_PER_LINE = 10
_VERDICTS = {Status.SAT: "SATISFIABLE", Status.UNSAT: "UNSATISFIABLE", Status.UNKNOWN: "UNKNOWN"}
_EXITS = {Status.SAT: Exit.SATISFIABLE, Status.UNSAT: Exit.UNSATISFIABLE, Status.UNKNOWN: Exit.YES}


@Command(
    "solve",
    "Look for a model of FILE, as a SAT solver does.",
    *flags.KNOWLEDGE,
    flags.JSON,
    flags.path("--proof", help="Write a DRAT proof, if FILE is unsatisfiable."),
    flags.switch("--trace", help="dpll: print the search as a tree."),
    flags.path("--plot", metavar="PICTURE", help="Model finders: plot the best fitness over time."),
    Option(
        "--split",
        role=Role.WORKERS,
        is_flag=True,
        help="Cube and conquer, by default on every core.",
    ),
    *workers.FLAGS,
    *flags.any_solver(),
    example="hard.cnf --proof hard.drat",
    doing="solving",
    in_session=False,
).defined_by
def run(
    context: Context,
    proof: str | None,
    trace: bool,
    plot: str | None,
    split: bool,
    jobs: int | None,
    cluster: str | None,
) -> Result:
    """Look for a model of FILE, and print the SAT competition's s, v and c lines.

    Exits 10 for satisfiable, 20 for unsatisfiable and 0 for unknown.

    For WCNF it looks for the least cost, and exits 30 once that is proved. So it does for the
    objective of an OPB file, with the Pseudo-Boolean Competition's o, s and v lines.
    """
    settings = dict(context.settings)
    if proof is not None:
        flags.check_proof(proof, settings)
        settings["proof"] = proof
    info = find_solver(settings["solver"])
    if split:
        check_splitting(info, {**settings, "trace": trace, "plot": plot}, prefix="--")
    elif jobs is not None or cluster is not None:
        flag = "--cluster" if jobs is None else "--jobs"
        raise click.UsageError(f"{flag} needs --split: a single search runs on one core")
    if trace and (context.as_json or info.name != "dpll"):
        raise click.UsageError("--trace needs --solver dpll, and does not go with --json")
    if plot and info.complete:
        raise click.UsageError(f"{info.name} has no fitness to plot: use walksat, multiflip or ga")
    plots.check(plot)
    formula = context.problem()
    context.check_outputs(plot, proof)
    if isinstance(formula, Document):
        from kb.commands.support.pseudo_boolean import solve_pseudo_boolean

        if split or trace or plot or proof:
            raise click.UsageError(
                "--split, --trace, --plot and --proof need clauses: convert OPB with entail dimacs"
            )
        return (yield from solve_pseudo_boolean(context, formula, **settings))
    if not isinstance(formula, Formula):
        from kb.commands.support.maxsat import solve_weighted

        if split or trace or plot or proof:
            raise click.UsageError("--split, --trace, --plot and --proof do not go with WCNF")
        return (yield from solve_weighted(context, formula, **settings))
    with (
        workers.executor_for(jobs, cluster, fewest_processes=1) as executor,
        context.writing(proof),
    ):
        printer = _tracer(context, formula) if trace else None
        result = solvers.solve(formula, trace=printer, split=split, executor=executor, **settings)
    if context.as_json:
        facts = {"model": result.model, "reason": result.reason, "stats": result.stats}
        yield json.dumps({"status": result.status.name, **facts, "names": formula.names})
    else:
        yield _competition_lines(context, formula, result)
    if proof and result.status is not Status.UNSAT:
        warn("no proof is written, since the formula was not refuted", EntailWarning)
    if plot and result.history:
        plots.plot_fitness(result, info.name, info.effort, len(formula), plot)
        if len(result.history) == 1:
            yield Note(f"the plot is one point: {plots.why_one_point(result, info.name)}")
    elif plot:
        warn("there is no plot: the time ran out before the first assignment", EntailWarning)
    return _EXITS[result.status]


def _tracer(context: Context, formula: Formula) -> Callable[[Any], None]:
    wording = TraceWording(formula)
    return lambda step: context.send(wording.line(step))


def _competition_lines(context: Context, formula: Formula, result: solvers.Result) -> Iterator[str]:
    yield f"c variables: {formula.num_vars}"
    yield f"c clauses: {len(formula)}"
    for name, value in result.stats.items():
        yield f"c {name.replace('_', ' ')}: {round(value, 3)}"
    if result.reason:
        yield f"c {printable(result.reason)}"
    if result.model:
        yield from (line.rstrip("\n") for line in name_lines(formula.names, context.can_show))
    yield f"s {_VERDICTS[result.status]}"
    if result.model is not None:
        numbers = [*result.model, 0]
        for start in range(0, len(numbers), _LITERALS_PER_LINE):
            yield "v " + " ".join(map(str, numbers[start : start + _LITERALS_PER_LINE]))
