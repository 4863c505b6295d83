"""`entail verify`, and the proof that `entail ask --proof` writes for it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import click

import solvers
from cnf.errors import printable
from cnf.formats.dimacs.writer import write_dimacs
from cnf.formats.reading import name_of, read_bytes, to_utf8
from cnf.formula import Formula
from kb.cli import flags, inputs
from kb.cli.exits import Exit
from kb.console import terminal, waiting
from solvers import checker


@click.command(short_help="Check that a DRAT proof refutes FILE.")
@flags.file
@click.argument("proof")
@flags.as_json
@waiting.shown("verifying")
def verify(file: str, proof: str, as_json: bool) -> Exit:
    """Check that PROOF, in text or binary DRAT, refutes FILE. Exits 0 if so and 1 if not."""
    if file == proof == "-":
        raise click.UsageError("standard input can hold the formula or the proof, not both")
    stream = inputs.source(proof)
    with waiting.reading(proof):
        steps = read_bytes(stream)
    if not checker.is_binary(steps):
        steps = to_utf8(steps, name_of(stream))
    verdict = checker.verify(inputs.read_formula(file, ()), steps)
    if as_json:
        terminal.show_json(verdict._asdict())
    else:
        status = "VERIFIED" if verdict.verified else "NOT VERIFIED"
        terminal.show([f"c {printable(verdict.reason)}", f"s {status}"])
    return Exit.YES if verdict.verified else Exit.NO


def write_refutation(formula: Formula, path: str, settings: Mapping[str, Any]) -> bool:
    """The proof goes to `path`, and the formula that it refutes beside it."""
    result = solvers.solve(formula, proof=path, **settings)
    if result.status is not solvers.Status.UNSAT:
        terminal.warn(f"no proof is written: {result.reason or 'the query does not follow'}")
        return result.status is solvers.Status.SAT
    write_dimacs(formula, f"{path}.cnf")
    terminal.note(f"to check the proof: entail verify {path}.cnf {path}")
    return True
