"""`entail cnf`."""

from __future__ import annotations

import click

from cnf.coercion.convert import as_sentence
from cnf.entry import Entry
from cnf.sentence import TRUE
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results.clauses import clause_lines


@Command(
    "cnf",
    "Print the clauses as sentences.",
    *flags.KNOWLEDGE,
    flags.JSON,
    flags.OUTPUT,
    example="rules.kb",
    doing="converting",
    line=Line("[SENTENCE]", "P <=> Q | R --steps", extra=(Argument("sentence"), flags.STEPS)),
    uses_choices=False,
).defined_by
def run(context: Context, output: str | None, sentence: str = "", steps: bool = False) -> Output:
    """Print the clauses of FILE as sentences, over its own symbols.

    A sentence with too many clauses is printed as it is, with a warning.
    """
    if steps:
        from kb.commands import rewrite

        if output is not None:
            raise click.UsageError("--steps does not go with --output")
        yield from rewrite.run.function(context, sentence, "cnf", steps)
        return
    entries = (
        [Entry(as_sentence(sentence, scope=context.scope()))]
        if sentence.strip()
        else context.entries()
    )
    counted = context.counted(entries, "sentences", len(entries))
    lines = clause_lines(counted, context.as_json, context.printer_for(output))
    if context.is_verbose and output is None:
        lines = iter(list(lines) or [f"{TRUE}\n"])
    yield Content(lines, output)
