"""The REPL's `choices`."""

from __future__ import annotations

from cnf.errors import ArgumentError, shorten
from kb.commands.support.choices import configuring
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.configuration.choices import read_choices
from kb.results.configuration import open_lines
from kb.results.describe import counted


@SessionCommand("choices", "Show what is chosen, and what is still open.", "[FEATURE]").defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    features, names, top = space.kb.features.copy(), space.kb.symbols, None
    if text.strip():
        named = read_choices(text, dict.fromkeys(names), space.kb.constants)
        top = next(iter(named[0].symbols), "")
        if top not in features:
            raise ArgumentError(f"{shorten(text.strip())} is no feature of a feature model")
    for number, choice in enumerate(space.choices, 1):
        yield f"chosen {number}: {choice}"
    with configuring(space) as configurator:
        forced, left = configurator.forced, len(configurator.open)
    yield f"{counted(left, 'symbol')} still open" + (":" if left else "")
    yield from open_lines(names, features, forced, top)
