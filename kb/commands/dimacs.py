"""`entail dimacs`."""

from __future__ import annotations

from kb.commands.support import flags
from kb.commands.support.command import Command, Line, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results.clauses import formula_json


@Command(
    "dimacs",
    "Convert to DIMACS.",
    *flags.KNOWLEDGE,
    Option(
        "--query",
        role=Role.TEXT,
        metavar="Q",
        help="Add ~Q: the result is unsatisfiable if Q follows.",
    ),
    flags.JSON,
    flags.OUTPUT,
    example="rules.kb -o rules.cnf",
    doing="converting",
    line=Line("[FILE]", "rules.cnf", into="output"),
    uses_choices=False,
    prints_sentences=False,
).defined_by
def run(context: Context, query: str | None, output: str | None) -> Output:
    """Convert FILE to DIMACS, with the names in `c ID NAME` lines."""
    sentence = None if query is None else context.query(query)
    lines = (
        [formula_json(context.formula(sentence))] if context.as_json else context.dimacs(sentence)
    )
    yield Content(context.counted(lines, "lines written"), output)
    if context.session:
        context.session.warn_of_unsaved_choices()
