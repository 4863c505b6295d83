"""The click group: it looks a command up in the table, runs it, and prints its result."""

from __future__ import annotations

from collections.abc import MutableMapping
from contextlib import nullcontext
from functools import partial
from typing import Any, cast

import click

from kb.cli import import_whole
from kb.cli.context import FileContext
from kb.cli.printing import show
from kb.cli.running import Commands
from kb.commands import Table
from kb.commands.support.command import Command
from kb.commands.support.result import Exit, consume
from kb.console import terminal, waiting


def _run(command: Command, values: dict[str, Any]) -> Exit:
    status_line = waiting.shown(command.doing) if command.doing else nullcontext()
    with status_line, terminal.in_use() as warnings:
        context = FileContext(command, values)
        context.warnings = warnings
        with context.in_notation(values):
            return consume(command.function(context, **values), partial(show, context))


@click.group(
    cls=Commands,
    commands=cast(MutableMapping[str, click.Command], Table("kb.commands", load=import_whole)),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100, "obj": _run},
)
@click.version_option(package_name="entail-kb", message="entail %(version)s")
def app() -> None:
    """Ask what follows from a knowledge base.

    A FILE holds sentences, a table, DIMACS or a feature model, and - is standard input.
    With no command, the REPL opens.

    A command exits 0 for yes, 1 for no, 2 for bad input and 3 for unknown, as after a timeout.
    """
