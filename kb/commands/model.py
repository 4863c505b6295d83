"""`entail model`."""

from __future__ import annotations

import click

from kb.commands.support import flags, model_output
from kb.commands.support.command import Command, Option
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result
from kb.results.describe import model_text
from kb.results.models import WIDE, abridged_model


@Command(
    "model",
    "Show one model.",
    *flags.KNOWLEDGE,
    flags.ONLY_TRUE,
    Option("--grid", metavar="NAME", help="Print the symbols NAME[row,column] as a table."),
    flags.JSON,
    *model_output.FLAGS,
    *flags.any_solver(),
    example="rules.kb",
    doing="looking for a model",
).defined_by
def run(
    context: Context, only_true: bool, grid: str | None, form: str | None, output: str | None
) -> Result:
    """Show one model of FILE. Exits 1 when it has none, and 3 when none was found.

    With --grid, the first index is the row and the second is the column. The cell has an X where
    the symbol is true, or its third index if it has one.
    """
    if grid is not None and only_true:
        raise click.UsageError("--grid and --only-true cannot be used together")
    if grid is not None and (form or output):
        raise click.UsageError("--grid cannot be used with --format or -o")
    kb = context.kb
    out = model_output.ModelOutput(context, form, output, only_true)
    found = kb.model(**context.settings)
    if found is None:
        yield context.no_model()
        return Exit.NO
    if grid is not None:
        table = found.grid(grid)
        yield from [table.to_json()] if context.as_json else table.lines()
    elif not out.is_default:
        yield from out.write([found])
    elif context.is_abridged and not only_true and len(found) > WIDE:
        yield abridged_model(found)
    else:
        yield model_text(found, only_true, context.as_json)
    return Exit.YES
