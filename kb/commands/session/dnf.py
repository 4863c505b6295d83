"""The REPL's `dnf`."""

from __future__ import annotations

from kb.commands.support import flags
from functools import partial
from kb.commands.support.command import Argument, Command
from kb.commands import rewrite

run = Command(
    "dnf", "Write a sentence as an or of ands.", Argument("sentence"), flags.STEPS, flags.JSON,
    example="(P | Q) & R --steps", uses_choices=False,
).defined_by(partial(rewrite.run.function, form="dnf"))
