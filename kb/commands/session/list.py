"""The REPL's `list`."""

from __future__ import annotations

from cnf.errors import printable
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output


@SessionCommand("list", "List the sentences, or those that have TEXT.", "[TEXT]", "Rain").defined_by
def run(context: Context, text: str) -> Output:
    wanted, numbered = text.strip(), enumerate(map(str, context.kb), 1)
    nothing = f"no sentence has {printable(wanted)}" if wanted else "the knowledge base is empty"
    yield [f"{number:>3}. {line}" for number, line in numbered if wanted in line] or nothing
