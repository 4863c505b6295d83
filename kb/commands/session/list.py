"""The REPL's `list`."""

from __future__ import annotations

from cnf.errors import printable
from cnf.grounding import value_text
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.describe import entry_text
from kb.results.instances import by_schema, schema_of, schema_text, summary


@SessionCommand("list", "List the sentences, or those that have TEXT.", "[TEXT]", "Rain").defined_by
def run(context: Context, text: str) -> Output:
    wanted, constants = text.strip(), context.kb.constants
    nothing = f"no sentence has {printable(wanted)}" if wanted else "the knowledge base is empty"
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
        numbered = ((number, entry_text(entry)) for number, entry in members)
        lines += [f"{number:>3}. {line}" for number, line in numbered if wanted in line]
    yield lines or nothing
