"""The REPL's `optimize`."""

from __future__ import annotations

from collections.abc import Iterator

from cnf.errors import ArgumentError, InconsistentError
from kb.console.terminal import coloured
from kb.repl.changing import path_in
from kb.repl.flags import ANY, split_flags
from kb.repl.workspace import Workspace


def optimize(space: Workspace, text: str) -> Iterator[str]:
    rest, flags = split_flags(text, {"costs": ANY, "column": ANY, "attribute": ANY, "maximize": ()})
    if rest.strip():
        raise ArgumentError(
            "optimize takes --costs FILE [--column HEADING] or --attribute NAME, and --maximize"
        )
    attribute, column = (
        flags[each].strip('"') if each in flags else None for each in ("attribute", "column")
    )
    is_maximum = "maximize" in flags
    prices = space.kb.prices(path_in(flags.get("costs", "")), attribute=attribute, column=column)
    try:
        found = (space.kb.maximize if is_maximum else space.kb.minimize)(
            prices, interruptible=True, **space.settings
        )
    except InconsistentError:
        yield "there is no model: check shows the clash"
    else:
        yield from coloured(found.optimal or None, "\n".join(found.lines(None))).split("\n")
