"""`entail satisfiable`."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from cnf.parsing.lists import QuestionReader, without_outer_brackets
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Result
from kb.knowledge_base import KnowledgeBase
from kb.results.sentences import satisfiability_lines


def _unwrap(values: dict[str, Any]) -> None:
    values["typed"] = list(map(without_outer_brackets, values["typed"]))


@Command(
    "satisfiable",
    "Decide whether some row makes each sentence true.",
    Argument("typed", nargs=-1, required=True, metavar="SENTENCE..."),
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example='"P | Q" "~P"',
    doing="deciding",
    line=Line("A, B, ...", "P | Q, ~P", adjust=_unwrap),
    uses_choices=False,
).defined_by
def run(context: Context, typed: Sequence[str]) -> Result:
    """Show a row that makes each SENTENCE true. Exits 1 when there is none."""
    context.refuse_file_names(typed)
    with QuestionReader("<sentence>", context.scope() if context.session else None) as reader:
        listed = [each for text in typed for each in reader.sentences(text)]
    model = KnowledgeBase(listed).model(**context.settings)
    if context.as_json:
        yield json.dumps({"satisfiable": model is not None, "model": model})
    else:
        yield satisfiability_lines(model)
    return EXIT_FOR[model is not None]
