"""The REPL's `dnf`."""

from __future__ import annotations

from functools import partial

from kb.commands import rewrite
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command

run = Command(
    "dnf",
    "Write a sentence as an or of ands.",
    Argument("sentence"),
    flags.STEPS,
    flags.JSON,
    example="(P | Q) & R --steps",
    uses_choices=False,
).defined_by(partial(rewrite.run.function, form="dnf"))
