"""Lists of entries, in which the instances of one schema stand together under its text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from cnf.entry import Entry, ToldSchema
from cnf.errors import printable, shorten
from cnf.text.names import spell_label
from kb.results.describe import counted, entry_line, entry_text, rest_line

Item = TypeVar("Item")
Group = tuple[ToldSchema | None, list[Item]]  # without a schema, it has one item

_LONGEST_SCHEMA = 400
_SHOWN_IF_FOLDED = 5


def schema_of(entry: Entry | None) -> ToldSchema | None:
    """None for a statement without a leading `for` or `forall`, which is shown as its one entry."""
    instance = entry and entry.instance
    return instance.schema if instance and instance.bindings else None


def schema_text(schema: ToldSchema) -> str:
    """On one line, with its label."""
    from cnf.parsing.signs import masked

    # Masking blanks the comments, which would hide whatever is joined on after them.
    lines = (line[: len(masked(line).rstrip())].strip() for line in schema.text.split("\n"))
    text = shorten(" ".join(filter(None, lines)), _LONGEST_SCHEMA)
    return text if schema.label is None else f"{spell_label(schema.label)}: {text}"


def schema_line(schema: ToldSchema) -> str:
    text = schema_text(schema)
    return f"{text}   ({printable(str(schema.source))})" if schema.source else text


def by_schema(
    items: Iterable[Item], schema: Callable[[Item], ToldSchema | None]
) -> list[Group[Item]]:
    """A group stands where its first item did."""
    groups: dict[object, Group[Item]] = {}
    for index, item in enumerate(items):
        owner = schema(item)
        groups.setdefault(owner or index, (owner, []))[1].append(item)
    return list(groups.values())


def folded(members: list[Item], most: int | None) -> tuple[list[Item], list[Item]]:
    """Those of a group that are shown, and the others."""
    shown = min(most, _SHOWN_IF_FOLDED) if most and len(members) > most else len(members)
    return members[:shown], members[shown:]


def group_lines(
    groups: Iterable[Group[Item]],
    lines_of: Callable[[Item], Iterable[str]],
    most: int | None,
    margin: str = "    ",
    flag: str = "--all",
) -> Iterator[str]:
    for schema, members in groups:
        shown, hidden = folded(members, most)
        inner = margin if schema is None else f"{margin}  "
        if schema is not None:
            yield margin + schema_line(schema)
        yield from (inner + line for item in shown for line in lines_of(item))
        if hidden:
            yield f"{inner}and {counted(len(hidden), 'more instance')}, which {flag} lists"


def first_groups(
    groups: list[Group[Item]], lines_of: Callable[[Item], Iterable[str]], most: int | None
) -> Iterator[str]:
    """For a list that may be cut short. A schema counts as one of its items."""
    yield from group_lines(groups[:most], lines_of, most)
    hidden = sum(len(members) for _, members in groups[most:]) if most else 0
    yield from rest_line((most or 0) + hidden, most, "    ")


def entry_lines(entry: Entry) -> list[str]:
    return [entry_line(entry)]


def summary(schema: ToldSchema, size: int) -> str:
    """The one line that stands for `size` of its instances."""
    share = "" if size == schema.size else f"{size:,} of "
    return f"{schema_text(schema)}   ({share}{counted(schema.size, 'instance')})"


def summaries(entries: Iterable[Entry]) -> list[str]:
    """A line for each statement."""
    return [
        summary(schema, len(members)) if schema and len(members) > 1 else entry_text(members[0])
        for schema, members in by_schema(entries, schema_of)
    ]
