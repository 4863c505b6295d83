"""The REPL's `list`."""

from __future__ import annotations

import json
import re

from cnf.entry import Entry
from cnf.errors import ArgumentError, printable, shorten
from cnf.grounding import value_text
from cnf.text.printing_style import notation
from kb.commands.support import flags
from kb.commands.support.command import Role, SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.describe import entry_json, entry_text
from kb.results.instances import by_schema, schema_of, schema_text, summary


@SessionCommand(
    "list",
    "List the sentences, or those that have TEXT.",
    "[TEXT]",
    "Rain",
    Role.TEXT,
    flags.JSON,
    prints_sentences=True,
).defined_by
def run(context: Context, text: str) -> Output:
    wanted = text.strip()
    lines = _json_lines(context, wanted) if context.as_json else _text_lines(context, wanted)
    if not lines and (flag := re.search(r"(?<!\S)--[a-z]\S*", wanted)):
        raise ArgumentError(f"list has no flag {shorten(flag[0])}: help list gives its flags")
    nothing = f"no sentence has {printable(wanted)}" if wanted else "the knowledge base is empty"
    yield lines if lines or context.as_json else nothing


def _text_lines(context: Context, wanted: str) -> list[str]:
    constants = context.kb.constants
    names = [
        f"     let {name} = {value_text(value, constants)}" for name, value in constants.items()
    ]
    lines = [line for line in names if wanted in line]
    for schema, members in by_schema(enumerate(context.kb, 1), lambda each: schema_of(each[1])):
        if schema and len(members) > 1 and wanted in schema_text(schema):
            numbers = f"{members[0][0]}-{members[-1][0]}"
            lines.append(f"{numbers:>3}. {summary(schema, len(members))}")
            if not wanted:
                continue
        lines += [
            f"{number:>3}. {entry_text(entry)}" for number, entry in members if _has(entry, wanted)
        ]
    return lines


def _json_lines(context: Context, wanted: str) -> list[str]:
    return [
        json.dumps({"number": number, **entry_json(entry)})
        for number, entry in enumerate(context.kb, 1)
        if _has(entry, wanted)
    ]


def _has(entry: Entry, wanted: str) -> bool:
    """As it is shown, or in the plain notation, which is easier to type."""
    if not wanted or wanted in entry_text(entry):
        return True
    with notation("plain"):
        return wanted in entry_text(entry)
