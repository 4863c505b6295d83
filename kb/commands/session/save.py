"""The REPL's `save`."""

from __future__ import annotations

from cnf.errors import ArgumentError, printable
from kb.commands.support import flags
from kb.commands.support.command import Role, SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.describe import counted


@SessionCommand(
    "save",
    "Write the sentences.",
    "[FILE]",
    "rules.kb",
    Role.OUTPUT,
    flags.switch("--choices", help="Write the choices instead, as .csv, .json, .xml or .config."),
).defined_by
def run(context: Context, text: str | None, choices: bool = False) -> Output:
    if choices:
        yield _save_choices(context, text)
        return
    space = context.workspace
    path = text or space.path
    if path is None:
        raise ArgumentError("save needs a file, as in: save rules.kb")
    with context.writing(path):
        space.save(path)
    yield f"saved {counted(len(space.kb), 'sentence')} to {printable(path)}"
    space.warn_of_unsaved_choices()


def _save_choices(context: Context, path: str | None) -> str:
    from kb.commands.support.choices import configuring

    space = context.workspace
    if path is None:
        raise ArgumentError("save --choices needs a file, as in: save order.json --choices")
    space.check_target(path)
    with context.writing(path), configuring(space) as configurator:
        configurator.save(path)
    return f"saved {counted(len(space.choices), 'choice')} to {printable(path)}"
