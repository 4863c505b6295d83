"""`entail solve`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import click

import solvers
from cnf.dimacs.naming import name_lines
from cnf.errors import printable
from cnf.formula import Formula
from kb.cli import flags, inputs, terminal
from kb.cli.exits import Exit
from solvers import Result, Status

_LITERALS_PER_LINE = 10
_VERDICTS = {Status.SAT: "SATISFIABLE", Status.UNSAT: "UNSATISFIABLE", Status.UNKNOWN: "UNKNOWN"}
_EXITS = {Status.SAT: Exit.SATISFIABLE, Status.UNSAT: Exit.UNSATISFIABLE, Status.UNKNOWN: Exit.YES}


@click.command(short_help="Look for a model of FILE, as a SAT solver does.")
@flags.knowledge
@flags.as_json
@flags.solver
def solve(file: str, told: tuple[str, ...], as_json: bool, **solver_flags: Any) -> Exit:
    """Look for a model of FILE, and print the SAT competition's s, v and c lines.

    Exits 10 for satisfiable, 20 for unsatisfiable and 0 for unknown.
    """
    settings = flags.solver_settings(solver_flags)
    formula = inputs.read_formula(file, told)
    result = solvers.solve(formula, **settings)
    if as_json:
        terminal.show_json({**vars(result), "status": result.status.name, "names": formula.names})
    else:
        terminal.show(competition_lines(formula, result))
    return _EXITS[result.status]


def competition_lines(formula: Formula, result: Result) -> Iterator[str]:
    yield f"c variables: {formula.num_vars}"
    yield f"c clauses: {len(formula)}"
    for name, value in result.stats.items():
        yield f"c {name.replace('_', ' ')}: {round(value, 3)}"
    if result.reason:
        yield f"c {printable(result.reason)}"
    if result.model:
        yield from (line.rstrip("\n") for line in name_lines(formula.names))
    yield f"s {_VERDICTS[result.status]}"
    if result.model is not None:
        numbers = [*result.model, 0]
        for start in range(0, len(numbers), _LITERALS_PER_LINE):
            yield "v " + " ".join(map(str, numbers[start : start + _LITERALS_PER_LINE]))
