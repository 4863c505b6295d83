"""What the commands for choices share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from cnf.errors import InconsistentError
from kb.commands.support.workspace import Workspace
from kb.configuration.configurator import Configurator
from kb.results.configuration import ChoiceOutcome
from kb.results.describe import MOST_LISTED


@contextmanager
def configuring(space: Workspace) -> Iterator[Configurator]:
    """The workspace keeps only the choices, since `undo` and `load` replace its knowledge base."""
    try:
        yield Configurator(space.kb, space.choices, **space.settings)
    except InconsistentError:
        advice = ", and unassume takes a choice back" if space.choices else ""
        raise InconsistentError(f"there is no model: check shows the conflict{advice}") from None


def outcome_lines(space: Workspace, outcome: ChoiceOutcome) -> list[str]:
    return outcome.lines(MOST_LISTED if space.lines else None)
