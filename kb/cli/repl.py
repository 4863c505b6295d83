"""`entail repl`."""

from __future__ import annotations

import sys
from contextlib import suppress
from typing import Any

import click

from cnf.errors import EntailError
from cnf.formats.reading import standard_input
from kb.cli import flags, inputs
from kb.cli.exits import Exit
from kb.engine.spelling import warn_of_near_misses


@click.command(short_help="Open the REPL, as entail alone does.")
@flags.files(metavar="[FILE]...")
@click.option("--tell", "told", multiple=True, metavar="SENTENCE", help="Add to the files.")
@click.option("--solver", default="cdcl", metavar="NAME", help="As with set solver.")
@flags.timeout
@flags.seed
def repl(files: list[str], told: tuple[str, ...], **solver_flags: Any) -> Exit:
    """Load each FILE and open the REPL. Piped input is a script, and exits 2 after an error."""
    from kb.repl import changing
    from kb.repl.commands import Quit
    from kb.repl.shell import Shell, piped_lines

    shell, stream = Shell(), standard_input()
    shell.space.inputs.add(stream)
    shell.space.settings.update(flags.solver_settings(solver_flags))
    for file in files:
        shell.present(changing.load_file(shell.space, file))
    with suppress(EntailError):  # each is reported in its turn
        warn_of_near_misses(inputs.read_told(told), dict.fromkeys(shell.space.kb.symbols))
    for text in told:
        shell.present(changing.tell(shell.space, text))
    if shell.has_failed:
        return Exit.BAD_INPUT
    if stream.isatty() and sys.stdout.isatty():
        from kb.repl.prompt import converse

        converse(shell)
        return Exit.YES
    with suppress(Quit):
        shell.run_lines(piped_lines(stream), "<stdin>")
    return Exit.BAD_INPUT if shell.has_failed else Exit.YES
