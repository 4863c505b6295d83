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
    flags.switch("--choices", help="The file is a configuration, which replaces the choices."),
).defined_by
def run(context: Context, text: str, choices: bool = False) -> Output:
    if choices:
        yield from _load_choices(context, text)
        return
    space, before = context.workspace, len(context.workspace.kb)
    with context.reading(text), context.overrides.shared():
        document = space.read(text, context.overrides, space.kb.constants)
    space.load(text, document)
    added = counted(len(space.kb) - before, "sentence")
    symbols = counted(len(space.kb.symbols), "symbol")
    yield f"loaded {added} from {printable(text)}; {symbols} in all"
    yield conflict_lines(space)


def _load_choices(context: Context, path: str) -> Output:
    from kb.commands.support.choices import configuring, outcome_lines

    space = context.workspace
    with configuring(space) as configurator:
        outcome = configurator.load(path)
    if outcome:
        space.choose(configurator.choices, f"load {path} --choices")
        space.inputs.release(path)
        yield f"loaded {counted(len(space.choices), 'choice')} from {printable(path)}"
    if outcome.chosen or outcome.taken_back:
        yield outcome_lines(space, outcome)
