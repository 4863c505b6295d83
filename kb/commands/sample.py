"""`entail sample`."""

from __future__ import annotations

from collections.abc import Sequence

import click

from cnf.errors import InconsistentError
from kb.commands.support import flags, model_output
from kb.commands.support.command import Command, Line, Option
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result
from kb.questions.arguments import split_list
from kb.results.describe import model_text
from kb.results.models import projection_lines


@Command(
    "sample",
    "Draw models at random.",
    *flags.KNOWLEDGE,
    Option(
        "-n",
        "number",
        type=click.IntRange(0),
        default=1,
        show_default=True,
        metavar="N",
        help="How many.",
    ),
    flags.OVER,
    flags.ONLY_TRUE,
    flags.JSON,
    *model_output.FLAGS,
    *flags.COMPLETE_SOLVER,
    example="rules.kb -n 3",
    doing="sampling",
    line=Line("N", "3", into="number"),
).defined_by
def run(
    context: Context,
    number: int,
    over: Sequence[str],
    only_true: bool,
    form: str | None,
    output: str | None,
) -> Result:
    """Print N models of FILE, one a line, each drawn uniformly. Exits 1 when it has none."""
    kb, names = context.kb, split_list(over) if over else None
    out = model_output.ModelOutput(context, form, output, only_true)
    context.settings["seed"] = context.fresh_seed()
    try:
        drawn = kb.iter_samples(number, over=names, file_lines=True, **context.settings)
        if not out.is_default:
            yield from out.write(drawn)
            return Exit.YES
        if context.is_verbose and not over:
            yield projection_lines(kb.counting_lines)
        yield (model_text(each, only_true, context.as_json) for each in drawn)
    except InconsistentError as error:
        yield context.no_distribution(error)
        return Exit.NO
    return Exit.YES
