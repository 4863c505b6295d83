"""The table of commands. Each file here is one command, and is imported when it is looked up.

`session/` holds the commands that only the REPL has, and `support/` what commands are built from.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from types import ModuleType

from cnf.support.imports import module_named
from kb.commands.support.command import Command

ALIASES = {"exit": "quit", "?": "help", "equiv": "equivalent", "sat": "satisfiable"}  # in the REPL


class Table(Mapping[str, Command]):
    """The commands of some packages by name, in alphabetical order."""

    def __init__(self, *packages: str, load: Callable[[str], ModuleType] = module_named) -> None:
        self._load = load
        self._modules = {
            file.removesuffix(".py"): f"{package}.{file.removesuffix('.py')}"
            for package in packages
            for file in os.listdir(module_named(package).__path__[0])
            if file.endswith(".py") and file[0].isalpha()
        }

    def __getitem__(self, name: str) -> Command:
        command: Command = self._load(self._modules[name]).run
        return command

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._modules))

    def __len__(self) -> int:
        return len(self._modules)


class SessionTable(Table):
    """The commands that the REPL has."""

    def __init__(self) -> None:
        super().__init__("kb.commands", "kb.commands.session")
        self.files = list(super().__iter__())  # a superset of the names, for which none is imported

    def __getitem__(self, name: str) -> Command:
        command = super().__getitem__(name)
        if not command.in_session:
            raise KeyError(name)
        return command

    def __iter__(self) -> Iterator[str]:
        return (name for name in self.files if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)
