"""`entail cover`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import click

from cnf.errors import InconsistentError
from cnf.formats.configurations import Configuration, read_configurations
from kb.commands.support import flags, model_output
from kb.commands.support.command import Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Exit, Note, Report, Result
from kb.configuration.coverage import INVALID_WITH_REST_OFF
from kb.questions.arguments import split_list
from kb.results.describe import MOST_LISTED, model_text


@Command(
    "cover",
    "Build a small test set, or check one.",
    *flags.KNOWLEDGE,
    Option(
        "-t",
        type=click.IntRange(1, 3),
        default=2,
        show_default=True,
        metavar="N",
        help="How many symbols a combination has.",
    ),
    flags.path("--check", role=Role.INPUT, metavar="SET", help="Say what this set misses."),
    flags.switch("--complete", help="With --check: what a row does not turn on is off."),
    flags.OVER,
    flags.ALL,
    flags.ONLY_TRUE,
    *model_output.FLAGS,
    flags.JSON,
    flags.TIMEOUT,
    flags.SEED,
    example="rules.kb -t 2",
    doing="covering",
).defined_by
def run(
    context: Context,
    t: int,
    check: str | None,
    complete: bool,
    over: Sequence[str],
    show_all: bool,
    only_true: bool,
    form: str | None,
    output: str | None,
) -> Result:
    """Print few models of FILE, in which every possible combination of N values occurs.

    With --timeout, it shrinks the set until then. Exits 1 when FILE has no model, and 3 when the
    time ran out before the set was complete.

    With --check, exits 1 when SET misses a combination or has a row that is not valid, and 2 when
    a row cannot be read.
    """
    if check is None and (complete or show_all):
        raise click.UsageError("--complete and --all need --check")
    if check is not None and (only_true or form or output):
        raise click.UsageError(
            "--check writes no models, so it takes no -o, --format or --only-true"
        )
    kb, names = context.kb, split_list(over) if over else None
    try:
        if check is not None:
            return (yield from _check(context, check, t, names, complete, show_all))
        out = model_output.ModelOutput(context, form, output, only_true)
        found = kb.cover(
            t, context.settings.get("timeout"), context.settings.get("seed", 0), over=names
        )
    except InconsistentError:
        yield context.no_model()
        return Exit.NO
    if out.is_default:
        yield (model_text(each, only_true, context.as_json) for each in found)
    else:
        yield from out.write(found)
    if not (context.as_json and found.complete):
        yield Note(found.summary)
    return Exit.YES if found.complete else Exit.UNKNOWN


def _check(
    context: Context, path: str, t: int, over: Sequence[str] | None, complete: bool, show_all: bool
) -> Result:
    kb, most = context.kb, None if show_all else MOST_LISTED
    with context.reading(path):
        rows = list(read_configurations(context.source(path), kb.symbols))
    off, timeout = dict.fromkeys(kb.symbols, False), context.settings.get("timeout")

    def values(row: Configuration) -> dict[str, bool]:
        """A list of names is a whole configuration, even without --complete."""
        if not row.lists_only_on:
            return row.choices
        return off | kb.validate(row, complete=True, timeout=timeout).choices

    usable = [index for index, row in enumerate(rows) if row.error is None]
    found = kb.coverage(
        (values(rows[at]) for at in usable),
        t,
        complete=complete,
        over=over,
        limit=most,
        timeout=timeout,
    )
    spoiled = {index: row.error for index, row in enumerate(rows) if row.error is not None}
    invalid = spoiled | {usable[index]: reason for index, reason in found.invalid.items()}
    for index in invalid.keys() - spoiled.keys():
        if rows[index].lists_only_on:
            invalid[index] = f"{INVALID_WITH_REST_OFF}; a list of names is read as complete"
    labels = [row.label for row in rows]
    found = replace(found, invalid=dict(sorted(invalid.items())), labels=labels)
    yield Report(found, bool(found), most)
    return Exit.BAD_INPUT if spoiled else EXIT_FOR[bool(found)]
