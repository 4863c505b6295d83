"""`entail table`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from cnf.coercion.convert import as_sentence
from cnf.errors import ArgumentError
from cnf.parsing.lists import QuestionReader
from cnf.sentence import And
from kb import sentences
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.questions.truth_table import tabulate
from kb.results.truth_table import FORMATS, format_for, text_lines


@Command(
    "table",
    "Print the truth table of sentences, or of an argument.",
    Argument("typed", nargs=-1, required=True, metavar="SENTENCE..."),
    Option(
        "--conclusion", role=Role.TEXT, metavar="SENTENCE", help="Take the others as its premises."
    ),
    flags.switch("--subsentences", help="Add a column for each compound part."),
    flags.switch("--true-first", help="Start at the row where every symbol is true."),
    flags.switch("--sort-symbols", help="Put the symbols in alphabetical order, P2 before P10."),
    Option("--values", metavar="STYLE", help="Show truth values as T/F, 1/0 or true/false."),
    Option("--format", "form", type=click.Choice(list(FORMATS)), help="[default: text]"),
    flags.JSON,
    flags.OUTPUT,
    example='"P | Q, ~P |- Q" --subsentences',
    line=Line("[A, B, ... [|- C]]", "P | Q, ~P |- Q --subsentences --format markdown"),
    uses_choices=False,
).defined_by
def run(
    context: Context,
    typed: Sequence[str],
    conclusion: str | None,
    subsentences: bool,
    form: str | None,
    output: str | None,
    true_first: bool,
    sort_symbols: bool,
    values: str | None,
) -> Output:
    """Print a truth table with a column for each SENTENCE.

    For an argument, such as "P, P => Q |- Q", the rows where the premises hold are marked, and
    those that refute it. With -o, the file's suffix chooses the format.
    """
    if context.as_json and form not in (None, "json"):
        raise click.UsageError("choose one of --json and --format")
    context.refuse_file_names(typed)
    title = None
    layout: dict[str, Any] = {
        "subsentences": subsentences,
        "true_first": true_first,
        "sort_symbols": sort_symbols,
        "values": values,
    }
    if context.session and not typed[0].strip():
        if not len(context.kb):
            raise ArgumentError("the knowledge base is empty: give a sentence, as in: table P => Q")
        whole = And(entry.sentence for entry in context.kb)
        last = None if conclusion is None else as_sentence(conclusion, scope=context.scope())
        table = tabulate([whole], last, first_symbols=context.kb.symbols, **layout)
        title = None if form or conclusion else "knowledge base"
    elif context.session and context.scope():
        with QuestionReader(scope=context.scope()) as reader:
            premises, last = reader.argument(typed[0])
            if conclusion is not None and last is not None:
                raise ArgumentError("there are two conclusions: leave out --conclusion")
            last = last if conclusion is None else reader.sentence(conclusion)
        table = sentences.truth_table(*premises, conclusion=last, **layout)
    else:
        table = sentences.truth_table(*typed, conclusion=conclusion, **layout)
    form = "json" if context.as_json else form or format_for(output)
    if output is None and form == "text":
        yield text_lines(table, title)
    else:
        yield Content([FORMATS[form](table)], output)
