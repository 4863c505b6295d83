"""`entail verify`, and the proof that `entail ask --proof` writes for it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import click

import solvers
from cnf.dimacs.writer import write_dimacs
from cnf.errors import printable
from cnf.reading import read_utf8
from cnf.sentence import Sentence
from kb.cli import flags, inputs, terminal
from kb.cli.exits import Exit
from kb.knowledge_base import KnowledgeBase
from solvers import proofs


@click.command(short_help="Check that a DRAT proof refutes FILE.")
@click.argument("file")
@click.argument("proof")
@flags.as_json
def verify(file: str, proof: str, as_json: bool) -> Exit:
    """Check that PROOF, in DRAT text, refutes FILE. Exits 0 when it does and 1 when not."""
    if file == proof == "-":
        raise click.UsageError("standard input can hold the formula or the proof, not both")
    text = read_utf8(inputs.source(proof)).decode()
    verdict = proofs.verify(inputs.read_formula(file, ()), text)
    if as_json:
        terminal.show_json(verdict._asdict())
    else:
        status = "VERIFIED" if verdict.verified else "NOT VERIFIED"
        terminal.show([f"c {printable(verdict.reason)}", f"s {status}"])
    return Exit.YES if verdict.verified else Exit.NO


def write_refutation(
    kb: KnowledgeBase, query: Sentence, path: str, settings: Mapping[str, Any]
) -> bool:
    """The proof goes to `path`, and the formula that it refutes beside it."""
    formula = kb._formula(query)
    result = solvers.solve(formula, proof=path, **settings)
    if result.status is not solvers.Status.UNSAT:
        terminal.warn(f"no proof is written: {result.reason or 'the query does not follow'}")
        return result.status is solvers.Status.SAT
    write_dimacs(formula, f"{path}.cnf")
    terminal.note(f"to check the proof: entail verify {path}.cnf {path}")
    return True
