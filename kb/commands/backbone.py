"""`entail backbone`."""

from __future__ import annotations

import json

from cnf.errors import InconsistentError
from kb.commands.support import flags
from kb.commands.support.command import Command
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Note, Result
from kb.results.describe import literals


@Command(
    "backbone",
    "List what holds in every model.",
    *flags.KNOWLEDGE,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="rules.kb",
    doing="finding the backbone",
).defined_by
def run(context: Context) -> Result:
    """List the literals that hold in every model of FILE. Exits 1 when it has no model."""
    try:
        forced = context.kb.backbone(**context.settings)
    except InconsistentError:
        yield context.no_model()
        return Exit.NO
    if context.as_json:
        yield json.dumps(forced)
    else:
        yield literals(forced, forced) or Note("no symbol is forced")
    return Exit.YES
