"""The REPL's `nnf`."""

from __future__ import annotations

from functools import partial

from kb.commands import rewrite
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command

run = Command(
    "nnf",
    "Move each ~ in front of a symbol.",
    Argument("sentence"),
    flags.STEPS,
    flags.JSON,
    example="~(P => Q) --steps",
    uses_choices=False,
).defined_by(partial(rewrite.run.function, form="nnf"))
