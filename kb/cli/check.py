"""`entail check`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import click

from cnf.entry import Entry
from kb import describe
from kb.audit import Audit, audit
from kb.cli import flags, inputs, terminal
from kb.cli.exits import Exit

_FORCED_SHOWN = 40


@click.command(short_help="Lint FILE: clashes, the least to retract, forced symbols.")
@flags.knowledge
@click.option(
    "--conflicts",
    type=click.IntRange(1),
    default=1,
    metavar="N",
    help="Show up to N clashes.  [default: 1]",
)
@click.option("--redundant", is_flag=True, help="List the sentences that follow from the others.")
@flags.as_json
@flags.complete_solver
def check(
    file: str,
    told: tuple[str, ...],
    conflicts: int,
    redundant: bool,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Say whether FILE is consistent. If not, show which sentences clash and the least to retract;
    if so, which symbols are forced.

    Exits 0 when it is consistent, 1 when it is not, and otherwise 3 when the time runs out.
    """
    found = audit(inputs.read_knowledge(file, told), conflicts, redundant, **settings)
    if as_json:
        terminal.show_json(_as_json(found))
    else:
        terminal.show(audit_lines(found))
    if found.consistent is False:
        return Exit.NO
    return Exit.UNKNOWN if found.cut_short else Exit.YES


def audit_lines(found: Audit) -> Iterator[str]:
    verdicts = {
        True: ("consistent", "green"),
        False: ("inconsistent", "red"),
        None: ("unknown", "yellow"),
    }
    yield terminal.paint(*verdicts[found.consistent])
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


def _as_json(found: Audit) -> dict[str, Any]:
    def listed(entries: list[Entry] | None) -> object:
        return None if entries is None else list(map(describe.entry_json, entries))

    lists = {"repair": listed(found.repair), "redundant": listed(found.redundant)}
    return {**vars(found), "conflicts": list(map(listed, found.conflicts)), **lists}
