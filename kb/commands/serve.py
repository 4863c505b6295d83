"""`entail serve`."""

from __future__ import annotations

import click

from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Result


@Command(
    "serve",
    "Open the workbench in a browser, with a JSON API.",
    Argument("path", Role.INPUT, required=False, metavar="[FILE]"),
    Option(
        "--port",
        type=click.IntRange(0, 65535),
        metavar="N",
        help="0 takes any free port.  [default: 8765, or any if that is taken]",
    ),
    flags.switch("--no-browser", help="Only print the URL."),
    example="rules.kb",
    in_session=False,
    prints_sentences=False,
    needs_terminal=True,
).defined_by
def run(context: Context, path: str | None, port: int | None, no_browser: bool) -> Result:
    """Serve the workbench and the JSON API on 127.0.0.1, with FILE open, until Ctrl-C.

    The first line of output has the URL, with the token that every request needs. The server reads
    only FILE and its imports, and writes no file. It needs the web extra.
    """
    yield from ()
    return context.serve(path, port, not no_browser)
