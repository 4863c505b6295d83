"""`entail check`."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import click

from cnf.sentence import Sentence
from kb.commands.support import flags
from kb.commands.support.command import Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Note, Report, Result
from kb.questions.arguments import split_pair
from kb.results.describe import MOST_LISTED, counted

_MOST_TRACED = 200  # findings of each kind; each may take a search


@Command(
    "check",
    "Find conflicts, dead and core symbols, and rules with no effect.",
    flags.FILE,
    flags.TELL,
    flags.LET,
    Option(
        "--conflicts",
        type=click.IntRange(1),
        metavar="N",
        help="Show up to N conflicts.  [default: 1, or 3 in the REPL]",
    ),
    flags.switch("--redundant", help="List the sentences that follow from the others."),
    flags.switch("--strict", help="Fail on any warning too."),
    Option("--keep", multiple=True, metavar="LABEL", help="Never propose to retract this rule."),
    Option(
        "--cost",
        "costs",
        multiple=True,
        metavar="LABEL=N",
        help="What retracting it costs, if not 1.",
    ),
    flags.path(
        "--baseline",
        role=Role.INPUT,
        metavar="OLD",
        help="Report, and fail on, only what OLD does not have.",
    ),
    flags.switch("--why", "reasons", help="Give the reason for each finding."),
    flags.ALL,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="rules.kb --why",
    doing="checking",
    uses_choices=False,
).defined_by
def run(
    context: Context,
    conflicts: int | None,
    strict: bool,
    baseline: str | None,
    costs: Sequence[str],
    show_all: bool,
    **options: Any,
) -> Result:
    """Say whether FILE is consistent. If not, show a conflict and the least to retract; if so, its
    dead and core symbols, root causes first, and features and rules that have no effect.
    With --baseline, the new rules of a conflict are marked, and are the first to be retracted.

    Exits 0 when it is consistent. Exits 1 when it is not, with --strict after a warning, or with
    --baseline after a new finding; and otherwise 3 when the time runs out.
    """
    with context.overrides.shared():
        with warnings.catch_warnings(record=True) as earlier:
            old = None if baseline is None else context.load(baseline)
        kb = context.kb
    known = {_without_location(str(each.message)) for each in earlier}
    fresh = [each for each in context.warnings if _without_location(each) not in known]
    most = None if show_all else _MOST_TRACED if context.as_json else MOST_LISTED
    options |= context.settings | {"costs": dict(map(split_pair, costs)), "most_traced": most}
    with kb.assuming(_conflicting_choices(context)):
        found = kb.check(old, conflicts=conflicts or (3 if context.session else 1), **options)
    yield found.to_json(fresh) if context.as_json else Report(found, found.consistent, most)
    if context.session and context.session.choices and found.consistent:
        yield Note("the choices are possible; these findings are about the rules without them")
    if strict and fresh:
        yield Note(f"--strict: {counted(len(fresh), 'warning')}")
    if found.consistent is False or (strict and fresh) or (old is not None and found.findings):
        return Exit.NO
    return Exit.UNKNOWN if found.cut_short else Exit.YES


def _conflicting_choices(context: Context) -> list[Sentence]:
    """A choice is no fault of the rules, so choices count only if they leave no model."""
    if context.session and context.session.choices:
        with context.kb.assuming(context.session.choices):
            if context.kb.ask("false", **context.settings):
                return context.session.choices
    return []


def _without_location(warning: str) -> str:
    return warning.partition(": ")[2] or warning
