"""`entail atomic`."""

from __future__ import annotations

import json

from cnf.errors import InconsistentError
from cnf.text.names import spell_name
from kb.commands.support import flags
from kb.commands.support.command import Command
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Note, Result


@Command(
    "atomic",
    "List the sets of symbols that always have the same value.",
    *flags.KNOWLEDGE,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="rules.kb",
    doing="finding the atomic sets",
).defined_by
def run(context: Context) -> Result:
    """List the atomic sets of FILE, one on each line: two or more symbols that have the same value
    as each other in every model. Exits 1 when it has no model.
    """
    try:
        found = context.kb.atomic_sets(**context.settings)
    except InconsistentError:
        yield context.no_model()
        return Exit.NO
    if context.as_json:
        yield json.dumps(found)
    else:
        lines = [", ".join(map(spell_name, each)) for each in found]
        yield lines or Note("no two symbols always agree")
    return Exit.YES
