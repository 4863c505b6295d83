"""`entail check`."""

from __future__ import annotations

import warnings
from typing import Any

import click

from kb.cli import flags, inputs
from kb.cli.exits import Exit
from kb.console import terminal, waiting
from kb.questions.arguments import split_pair
from kb.results.describe import MOST_LISTED, counted

_MOST_TRACED = 200  # findings of each kind; each may take a search


@click.command(short_help="Lint FILE: clashes, dead and core symbols, idle rules.")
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
@click.option("--keep", multiple=True, metavar="LABEL", help="Never propose to retract this rule.")
@click.option(
    "--cost", "costs", multiple=True, metavar="LABEL=N", help="What retracting it costs, if not 1."
)
@click.option("--baseline", metavar="OLD", help="Report, and fail on, only what OLD does not have.")
@click.option("--why", "reasons", is_flag=True, help="Give the reason for each finding.")
@flags.show_all
@flags.as_json
@flags.complete_solver
@waiting.shown("checking")
def check(
    file: str,
    told: tuple[str, ...],
    conflicts: int,
    redundant: bool,
    strict: bool,
    baseline: str | None,
    keep: tuple[str, ...],
    costs: tuple[str, ...],
    reasons: bool,
    show_all: bool,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Say whether FILE is consistent. If not, show which sentences clash and the least to retract;
    if so, its dead and core symbols, root causes first, and features and rules that have no effect.
    With --baseline, the new rules of a clash are marked, and are the first to be retracted.

    Exits 0 when it is consistent. Exits 1 when it is not, with --strict after a warning, or with
    --baseline after a new finding; and otherwise 3 when the time runs out.
    """
    inputs.refuse_two_inputs(file, baseline)
    with warnings.catch_warnings(record=True) as earlier:
        old = None if baseline is None else inputs.read_knowledge(baseline, ())
    with terminal.in_use() as warned:
        kb = inputs.read_knowledge(file, told)
    known = {_without_place(str(each.message)) for each in earlier}
    fresh = [each for each in warned if _without_place(each) not in known]
    most = None if show_all else _MOST_TRACED if as_json else MOST_LISTED
    found = kb.check(
        baseline=old,
        conflicts=conflicts,
        redundant=redundant,
        reasons=reasons,
        most_traced=most,
        keep=keep,
        costs=dict(map(split_pair, costs)),
        **settings,
    )
    if as_json:
        terminal.show([found.to_json(fresh)])
    else:
        terminal.show([terminal.coloured(found.consistent, "\n".join(found.lines(most)))])
    if strict and fresh:
        terminal.note(f"--strict: {counted(len(fresh), 'warning')}")
    if found.consistent is False or (strict and fresh) or (old is not None and found.findings):
        return Exit.NO
    return Exit.UNKNOWN if found.cut_short else Exit.YES


def _without_place(warning: str) -> str:
    return warning.partition(": ")[2] or warning
