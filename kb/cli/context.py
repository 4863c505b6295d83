"""The context of a command on the command line, where the knowledge base is a file."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from typing import Any

import click

from cnf.errors import ArgumentError, printable
from cnf.formats.input_files import note_input, refuse_input
from cnf.formats.reading import Readable, standard_input
from kb.commands.support.command import Command, Role
from kb.commands.support.document_context import DocumentContext
from kb.commands.support.result import Exit
from kb.console.context import ConsoleContext

_STANDARD_OUTPUT = 1


class FileContext(ConsoleContext, DocumentContext):
    def __init__(self, command: Command, values: dict[str, Any]) -> None:
        inputs = [str(each.name) for each in command.parameters if each.role is Role.INPUT]
        if [values.get("file"), *(values[name] for name in inputs)].count("-") > 1:
            raise ArgumentError("standard input can hold only one of the two files")
        for name in inputs:
            if isinstance(values[name], tuple):
                values[name] = _expanded(*values[name])
        if "file" in values:
            files = _expanded(values["file"])
            if len(files) > 1:
                raise click.UsageError(
                    f"{values['file']} matches {len(files)} files, and FILE is one"
                )
            values["file"] = files[0]
        super().__init__(command, values)

    def refuse_file_names(self, texts: Sequence[str]) -> None:
        """`rules.kb` would read as a symbol."""
        for text in texts:
            if re.fullmatch(r"[^\"]*\.\w+", text) and os.path.isfile(text):
                raise ArgumentError(
                    f"{printable(text)} is a file, and this command takes sentences: try ask, "
                    "check or model for the file, or double quotes for a symbol of that name"
                )

    def source(self, path: str) -> Readable:
        """Standard output is checked here, since it does not go through the writer of files."""
        found = standard_input() if path == "-" else path
        note_input(found)
        refuse_input(_STANDARD_OUTPUT, "the file that standard output goes to")
        return found

    def open_repl(self, files: Sequence[str]) -> Exit:
        from kb.repl.start import start

        return start(files, self)

    def serve(self, file: str | None, port: int | None, opens_browser: bool) -> Exit:
        from kb.web import serve

        return serve(file, port, opens_browser, self.send)


def _expanded(*patterns: str) -> list[str]:
    """Expand `*.kb` and `~`, which the shell on Windows leaves to the program.

    click would do so in every argument, and take the query `~P` for a home folder.
    """
    files: list[str] = []
    for pattern in patterns:
        if sys.platform == "win32" and not os.path.exists(pattern):
            import glob

            files += sorted(glob.glob(os.path.expanduser(pattern), recursive=True)) or [pattern]
        else:
            files.append(pattern)
    return files
