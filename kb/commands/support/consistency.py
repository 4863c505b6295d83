"""The check that follows a change to a session's sentences."""

from __future__ import annotations

from collections.abc import Iterator

from cnf.errors import UndecidedError
from kb.commands.support.workspace import Workspace
from kb.results.describe import MOST_LISTED
from kb.results.instances import by_schema, entry_lines, group_lines, schema_of

# A tell must feel instant, so its check is brief.
_SECONDS_TO_CHECK = 2


def is_inconsistent(space: Workspace) -> bool | None:
    return space.kb.ask("false", timeout=_check_time(space)).entailed


def _check_time(space: Workspace) -> float:
    return float(min(_SECONDS_TO_CHECK, space.settings["timeout"] or _SECONDS_TO_CHECK))


def conflict_lines(space: Workspace) -> Iterator[str]:
    verdict = is_inconsistent(space)
    if verdict is None:
        yield "it is not yet known whether the knowledge base is consistent: check finds out"
    elif verdict:
        yield "the knowledge base is now inconsistent; undo takes that back"
        try:
            conflict = space.kb.conflict(timeout=_check_time(space))
        except UndecidedError:
            yield "check shows the conflict"
        else:
            yield "these conflict:"
            yield from group_lines(
                by_schema(conflict, schema_of), entry_lines, MOST_LISTED, "  ", "check --all"
            )
    elif space.choices:
        with space.kb.assuming(space.choices):
            are_impossible = is_inconsistent(space)
        if are_impossible:
            yield (
                "the choices are no longer possible: check shows the conflict, and unassume takes "
                "one back"
            )
