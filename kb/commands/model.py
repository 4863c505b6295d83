"""`entail model`."""

from __future__ import annotations

import numpy  # noqa: F401 (imported here, where Ctrl-C cannot cut that short)

from kb.commands.support import flags
from kb.commands.support.command import Command
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result
from kb.results.describe import model_text
from kb.results.models import WIDE, abridged_model


@Command(
    "model",
    "Show one model.",
    *flags.KNOWLEDGE,
    flags.ONLY_TRUE,
    flags.JSON,
    *flags.any_solver(),
    example="rules.kb",
    doing="looking for a model",
).defined_by
def run(context: Context, only_true: bool) -> Result:
    """Show one model of FILE. Exits 1 when it has none, and 3 when none was found."""
    found = context.kb.model(**context.settings)
    if found is None:
        yield context.no_model()
        return Exit.NO
    if context.is_abridged and not only_true and len(found) > WIDE:
        yield abridged_model(found)
    else:
        yield model_text(found, only_true, context.as_json)
    return Exit.YES
