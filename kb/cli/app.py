"""The list of commands. Each is imported when it is looked up, so that none pays for the others."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, MutableMapping
from typing import cast

import click

from kb.cli import import_whole
from kb.cli.running import Commands

_MODULES = {
    "repl": "repl",
    "ask": "ask",
    "check": "check",
    "diff": "diff",
    "why": "questions",
    "backbone": "questions",
    "model": "questions",
    "models": "questions",
    **dict.fromkeys(["count", "probability", "sample"], "counting"),
    "optimize": "optimize",
    "abduce": "questions",
    **dict.fromkeys(["valid", "equivalent", "satisfiable"], "sentences"),
    **dict.fromkeys(["table", "rewrite", "simplify"], "sentences"),
    "verify": "verify",
    "cnf": "convert",
    "dimacs": "convert",
    "solve": "solve",
    "generate": "generate",
    "phase": "phase",
    "compare": "compare",
}


class _OnDemand(Mapping[str, click.Command]):
    def __getitem__(self, name: str) -> click.Command:
        command: click.Command = getattr(import_whole(f"kb.cli.{_MODULES[name]}"), name)
        return command

    def __iter__(self) -> Iterator[str]:
        return iter(_MODULES)

    def __len__(self) -> int:
        return len(_MODULES)


@click.group(
    cls=Commands,
    commands=cast(MutableMapping[str, click.Command], _OnDemand()),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="entail-kb", message="entail %(version)s")
def app() -> None:
    """Ask what follows from a knowledge base.

    A FILE holds sentences, a table, DIMACS or a feature model, and - is standard input.
    With no command, the REPL opens.
    """
