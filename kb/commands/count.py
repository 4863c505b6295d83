"""`entail count`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cnf.errors import InconsistentError
from cnf.text.numbers import spell_number
from kb.commands.support import flags
from kb.commands.support.command import Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Content, Exit, Result
from kb.questions.arguments import split_list
from kb.results.count import CountReport, count_json, share_lines
from kb.results.describe import MOST_LISTED, counted, first_few
from kb.results.models import projection_lines


@Command(
    "count",
    "Count the models.",
    *flags.KNOWLEDGE,
    flags.OVER,
    flags.switch("--each", help="For each symbol, count the models where it is true."),
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="rules.kb --each",
    doing="counting models",
    line=Line("[A, B, ...]", "Rain, Wet --each", into="over"),
).defined_by
def run(context: Context, over: Sequence[str], each: bool) -> Result:
    """Print the exact number of models of FILE. Exits 1 when it has none.

    The projection, the weights and the multiplier in a DIMACS file are honoured.
    """
    names = split_list(over) if over else None
    try:
        found = context.kb.count_report(names, each=each, **context.settings)
    except InconsistentError as error:  # only with --each
        if not context.is_verbose:
            yield context.no_distribution(error)
            return Exit.NO
        found = context.kb.count_report(names, **context.settings)
    if context.as_json:
        yield Content(count_json(found.total, found.marginals))
    elif context.is_verbose:
        yield _in_words(found, names, each)
        yield [] if over else projection_lines(context.kb.counting_lines)
        yield share_lines(found.marginals, found.total) if found.marginals else []
    else:
        yield found.lines()
    return EXIT_FOR[found.satisfiable]


def _in_words(found: CountReport, names: list[str] | None, each: bool) -> Iterator[str]:
    if found.is_weighted:
        yield f"a weight of {spell_number(found.total)}"
    elif names is None:
        yield counted(int(found.total), "model")
    else:
        yield f"{counted(int(found.total), 'setting')} of {first_few(names, MOST_LISTED)}"
        if len(names) == 1 and not each:
            yield f"  count --each gives the number of models in which {names[0]} is true"
