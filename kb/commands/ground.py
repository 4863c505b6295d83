"""`entail ground`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from cnf.coercion.convert import as_sentence
from cnf.entry import Entry
from cnf.formats.document import Document
from cnf.formats.kb_format.writer import Printer, format_statement, kb_lines
from kb.commands.support import flags
from kb.commands.support.command import Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results.describe import entry_json


@Command(
    "ground",
    "Print the sentences, with each schema as its instances.",
    *flags.KNOWLEDGE,
    flags.JSON,
    flags.OUTPUT,
    example="rules.kb -o instances.kb",
    doing="grounding",
    line=Line("[FILE]", "instances.kb", into="output"),
    uses_choices=False,
).defined_by
def run(context: Context, output: str | None) -> Output:
    """Print FILE as a .kb file that has no schemas, and loads to the same sentences and labels."""
    if context.as_json:
        lines: Iterator[str] = (json.dumps(entry_json(each)) + "\n" for each in context.entries())
    else:
        lines = _kb_lines(context, context.printer_for(output))
    yield Content(context.counted(lines, "lines written"), output)


def _kb_lines(context: Context, printer: Printer) -> Iterator[str]:
    entries = [replace(each, instance=None) for each in context.entries()]
    queries = [Entry(as_sentence(query), label) for query, label in context.stored_queries()]
    return chain(
        kb_lines(Document(entries, declared=context.declared()), printer),
        ["ASK:\n"] if queries else [],
        (f"{format_statement(each, printer)}\n" for each in queries),
    )
