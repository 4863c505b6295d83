"""The REPL's `load`."""

from __future__ import annotations

from cnf.errors import printable
from kb.commands.support import flags
from kb.commands.support.command import Role, SessionCommand
from kb.commands.support.consistency import conflict_lines
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.describe import counted


@SessionCommand(
    "load",
    "Add sentences, DIMACS, a table or a feature model.",
    "FILE",
    "rules.kb",
    Role.INPUT,
    flags.LET,
).defined_by
def run(context: Context, text: str) -> Output:
    space, before = context.workspace, len(context.workspace.kb)
    with context.reading(text), context.overrides.shared():
        document = space.read(text, context.overrides, space.kb.constants)
    space.load(text, document)
    added = counted(len(space.kb) - before, "sentence")
    symbols = counted(len(space.kb.symbols), "symbol")
    yield f"loaded {added} from {printable(text)}; {symbols} in all"
    yield conflict_lines(space)
