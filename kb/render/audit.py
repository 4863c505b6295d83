"""The findings of a check, as lines of text and as JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from cnf.entry import Entry
from kb.questions.audit import Audit
from kb.render import describe

_FORCED_SHOWN = 40


def audit_lines(found: Audit) -> Iterator[str]:
    yield {True: "consistent", False: "inconsistent", None: "unknown"}[found.consistent]
    for conflict in found.conflicts:
        yield from _section("these clash", conflict)
    if found.repair:
        yield from _section("the least to retract", found.repair)
    if found.conflicts and not found.all_conflicts:
        yield "  there may be other clashes: entail check --conflicts N lists more"
    if found.forced is not None:
        shown = describe.literals(found.forced, list(found.forced)[:_FORCED_SHOWN])
        hidden = len(found.forced) - len(shown)
        rest = f", and {hidden:,} more, which backbone lists" if hidden else ""
        yield f"  forced: {', '.join(shown) or 'nothing'}{rest}"
    if found.redundant:
        yield from _section("each of these follows from the others", found.redundant)
    elif found.redundant is not None:
        yield "  no sentence follows from the others"
    if found.cut_short:
        yield f"  {found.cut_short}: the check is not complete"


def _section(title: str, entries: Iterable[Entry]) -> Iterator[str]:
    yield f"  {title}:"
    yield from (f"    {describe.entry_line(entry)}" for entry in entries)


def audit_json(found: Audit) -> dict[str, Any]:
    def listed(entries: list[Entry] | None) -> object:
        return None if entries is None else list(map(describe.entry_json, entries))

    lists = {"repair": listed(found.repair), "redundant": listed(found.redundant)}
    return {**vars(found), "conflicts": list(map(listed, found.conflicts)), **lists}
