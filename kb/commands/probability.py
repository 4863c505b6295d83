"""`entail probability`."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.errors import InconsistentError
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result
from kb.questions.arguments import priors_in, split_list
from kb.results.counts import chance_json, chance_line


@Command(
    "probability",
    "Give the chance of a query.",
    *flags.KNOWLEDGE,
    Argument("query"),
    flags.repeated(
        "--weight",
        "weights",
        metavar="NAME=CHANCE",
        help="A symbol's prior, by default 0.5. In NAME, * is any text.",
    ),
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="rules.kb Wet --weight Rain=0.2",
    doing="weighing models",
).defined_by
def run(context: Context, query: str, weights: Sequence[str]) -> Result:
    """Print the chance that QUERY is true, given that FILE is. Exits 1 when FILE has no model."""
    sentence, kb = context.query(query), context.kb
    priors = priors_in(split_list(weights) if context.session else weights, kb.symbols)
    try:
        chance = kb.probability(sentence, priors, file_lines=True, **context.settings)
    except InconsistentError as error:
        yield context.no_distribution(error)
        return Exit.NO
    yield chance_json(chance) if context.as_json else chance_line(chance)
    return Exit.YES
