"""`entail equivalent`."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.coercion.convert import SentenceLike
from cnf.errors import ArgumentError
from cnf.grounding import Scope
from cnf.parsing.lists import read_list, without_outer_brackets
from cnf.sentence import Iff
from kb import sentences
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Report, Result


def _sides(text: str, scope: Scope) -> Sequence[SentenceLike]:
    """The REPL has both in one text."""
    listed = read_list(without_outer_brackets(text), scope=scope)
    sides = listed[0].args if len(listed) == 1 and type(listed[0]) is Iff else listed
    if len(sides) != 2:
        raise ArgumentError("equivalent takes two sentences, as in: equivalent P => Q, ~P | Q")
    return sides


@Command(
    "equivalent",
    "Decide whether two sentences agree in every row.",
    Argument("a"),
    Argument("b"),
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example='"P => Q" "~Q => ~P"',
    doing="deciding",
    line=Line("A, B", "P => Q, ~Q => ~P"),
    uses_choices=False,
).defined_by
def run(context: Context, a: str, b: str = "") -> Result:
    """Decide whether the sentences A and B agree in every row.

    Exits 0 when they do, 1 when they do not, with a row that shows it, and 3 when that is unknown.
    """
    left, right = _sides(a, context.scope()) if context.session else context.sentences(a, b)
    found = sentences.equivalent(left, right, **context.settings)
    yield Report(found, found.entailed)
    return EXIT_FOR[found.entailed]
