"""Opens the REPL, on a terminal or on a script."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from contextlib import suppress

from cnf.errors import EntailError
from cnf.formats.reading import standard_input
from kb.commands.support.context import Context
from kb.commands.support.result import Exit
from kb.commands.support.workspace import Quit
from kb.engine.spelling import warn_of_near_misses
from kb.repl.shell import Shell, piped_lines


def start(files: Sequence[str], context: Context) -> Exit:
    shell, stream = Shell(), standard_input()
    shell.space.inputs.add(stream)
    shell.space.settings.update(context.settings)
    shell.space.notation = context.notation or "plain"
    with context.overrides.shared():
        for file in files:
            shell.run_command("load", text=file, let=context.overrides)
    with suppress(EntailError):  # `tell` reports it below
        told = context.told_document(shell.space.kb.constants)
        warn_of_near_misses(told, dict.fromkeys(shell.space.kb.symbols))
    for text in context.told:
        shell.run_command("tell", text=text)
    if shell.has_failed:
        return Exit.BAD_INPUT
    if stream.isatty() and sys.stdout.isatty():
        from kb.repl.prompt import converse

        converse(shell)
        return Exit.YES
    with suppress(Quit):
        shell.run_lines(piped_lines(stream), "<stdin>")
    return Exit.BAD_INPUT if shell.has_failed else Exit.YES
