"""`entail solve`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import click

import solvers
from cnf.errors import printable
from cnf.formats.dimacs.naming import name_lines
from cnf.formula import Formula
from kb.cli import flags, inputs, plots, workers
from kb.cli.exits import Exit
from kb.console import terminal, waiting
from kb.results.trace import TraceWording
from solvers import Result, Status
from solvers.catalog import find_solver
from solvers.dispatch import check_splitting

_LITERALS_PER_LINE = 10
_VERDICTS = {Status.SAT: "SATISFIABLE", Status.UNSAT: "UNSATISFIABLE", Status.UNKNOWN: "UNKNOWN"}
_EXITS = {Status.SAT: Exit.SATISFIABLE, Status.UNSAT: Exit.UNSATISFIABLE, Status.UNKNOWN: Exit.YES}


@click.command(short_help="Look for a model of FILE, as a SAT solver does.")
@flags.knowledge
@flags.as_json
@click.option("--proof", metavar="OUT", help="Write a DRAT proof, if FILE is unsatisfiable.")
@click.option("--trace", is_flag=True, help="dpll: print the search as a tree.")
@click.option("--plot", metavar="PICTURE", help="Model finders: plot the best fitness over time.")
@click.option("--split", is_flag=True, help="Cube and conquer, by default on every core.")
@workers.flags
@flags.solver
@waiting.shown("solving")
def solve(
    file: str,
    told: tuple[str, ...],
    as_json: bool,
    trace: bool,
    plot: str | None,
    split: bool,
    jobs: int | None,
    cluster: str | None,
    **solver_flags: Any,
) -> Exit:
    """Look for a model of FILE, and print the SAT competition's s, v and c lines.

    Exits 10 for satisfiable, 20 for unsatisfiable and 0 for unknown.

    For WCNF it looks for the least cost, and exits 30 once that is proved.
    """
    settings = flags.solver_settings(solver_flags)
    info = find_solver(settings["solver"])
    if split:
        check_splitting(info, {**settings, "trace": trace, "plot": plot}, prefix="--")
    elif jobs is not None or cluster is not None:
        flag = "--cluster" if jobs is None else "--jobs"
        raise click.UsageError(f"{flag} needs --split: a single search runs on one core")
    if trace and (as_json or info.name != "dpll"):
        raise click.UsageError("--trace needs --solver dpll, and does not go with --json")
    if plot and info.complete:
        raise click.UsageError(f"{info.name} has no fitness to plot: use walksat, multiflip or ga")
    plots.check(plot)
    formula = inputs.read_formula(file, told) if told else inputs.read_problem(file)
    inputs.check_outputs(plot, settings.get("proof"))
    if not isinstance(formula, Formula):
        from kb.cli.maxsat import solve_weighted

        if split or trace or plot or "proof" in settings:
            raise click.UsageError("--split, --trace, --plot and --proof do not go with WCNF")
        return solve_weighted(formula, as_json, **settings)
    with (
        workers.executor_for(jobs, cluster, fewest_processes=1) as executor,
        waiting.writing(settings.get("proof")),
    ):
        printer = _printer(formula) if trace else None
        result = solvers.solve(formula, trace=printer, split=split, executor=executor, **settings)
    if as_json:
        facts = {"model": result.model, "reason": result.reason, "stats": result.stats}
        terminal.show_json({"status": result.status.name, **facts, "names": formula.names})
    else:
        terminal.show(competition_lines(formula, result))
    if "proof" in settings and result.status is not Status.UNSAT:
        terminal.warn("no proof is written, since the formula was not refuted")
    if plot and result.history:
        plots.plot_fitness(result, info.name, info.effort, len(formula), plot)
        if len(result.history) == 1:
            terminal.note(f"the plot is one point: {plots.why_one_point(result, info.name)}")
    elif plot:
        terminal.warn("there is no plot: the time ran out before the first assignment")
    return _EXITS[result.status]


def _printer(formula: Formula) -> Callable[[Any], None]:
    wording = TraceWording(formula)
    return lambda step: terminal.show([wording.line(step)])


def competition_lines(formula: Formula, result: Result) -> Iterator[str]:
    yield f"c variables: {formula.num_vars}"
    yield f"c clauses: {len(formula)}"
    for name, value in result.stats.items():
        yield f"c {name.replace('_', ' ')}: {round(value, 3)}"
    if result.reason:
        yield f"c {printable(result.reason)}"
    if result.model:
        yield from (line.rstrip("\n") for line in name_lines(formula.names, terminal.can_show))
    yield f"s {_VERDICTS[result.status]}"
    if result.model is not None:
        numbers = [*result.model, 0]
        for start in range(0, len(numbers), _LITERALS_PER_LINE):
            yield "v " + " ".join(map(str, numbers[start : start + _LITERALS_PER_LINE]))
