"""`entail check`."""

from __future__ import annotations

from typing import Any

import click

from kb import knowledge_base
from kb.cli import flags, inputs
from kb.cli.exits import Exit
from kb.console import terminal, waiting
from kb.render.audit import audit_json, audit_lines
from kb.render.describe import counted


@click.command(short_help="Lint FILE: clashes, the least to retract, forced symbols.")
@flags.knowledge
@click.option(
    "--conflicts",
    type=click.IntRange(1),
    default=1,
    metavar="N",
    help="Show up to N clashes.  [default: 1]",
)
@click.option("--redundant", is_flag=True, help="List the sentences that follow from the others.")
@click.option("--strict", is_flag=True, help="Fail on any warning too.")
@flags.as_json
@flags.complete_solver
@waiting.shown("checking")
def check(
    file: str,
    told: tuple[str, ...],
    conflicts: int,
    redundant: bool,
    strict: bool,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Say whether FILE is consistent. If not, show which sentences clash and the least to retract;
    if so, which symbols are forced.

    Exits 0 when it is consistent, 1 when it is not or with --strict after a warning, and otherwise
    3 when the time runs out.
    """
    with terminal.in_use() as warned:
        kb = inputs.read_knowledge(file, told)
    found = knowledge_base.check(kb, conflicts, redundant, **settings)
    if as_json:
        terminal.show_json({**audit_json(found), "warnings": list(warned)})
    else:
        terminal.show([terminal.coloured(found.consistent, "\n".join(audit_lines(found)))])
    if strict and warned:
        terminal.note(f"--strict: {counted(len(warned), 'warning')}")
    if found.consistent is False or (strict and warned):
        return Exit.NO
    return Exit.UNKNOWN if found.cut_short else Exit.YES
