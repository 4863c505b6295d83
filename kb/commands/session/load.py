"""The REPL's `load`."""

from __future__ import annotations

from cnf.errors import printable
from kb.commands.support.command import Role, SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Result
from kb.results.describe import counted
from kb.commands.support.consistency import conflict_lines

@SessionCommand("load", "Add sentences, DIMACS, a table or a feature model.", "FILE", "rules.kb", Role.INPUT).defined_by
def run(context: Context, text: str) -> Result:
    space, before = context.workspace, len(context.workspace.kb)
    with context.reading(text):
        document = space.read(text)
    space.load(text, document)
    added = counted(len(space.kb) - before, "sentence")
    yield f"loaded {added} from {printable(text)}; {counted(len(space.kb.symbols), 'symbol')} in all"
    yield conflict_lines(space)
