"""`entail valid`."""

from __future__ import annotations

from kb import sentences
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Report, Result


@Command(
    "valid",
    "Decide whether a sentence is true in every row.",
    Argument("sentence"),
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example='"P, P => Q |- Q"',
    doing="deciding",
    line=Line("SENTENCE", "P, P => Q |- Q"),
    uses_choices=False,
).defined_by
def run(context: Context, sentence: str) -> Result:
    """Decide whether SENTENCE is a tautology, or "P, P => Q |- Q" a valid argument.

    Exits 0 when it is, 1 when it is not, with a row that shows it, and 3 when that is unknown.
    """
    found = sentences.valid(*context.sentences(sentence), **context.settings)
    yield Report(found, found.entailed)
    return EXIT_FOR[found.entailed]
