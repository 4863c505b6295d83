"""The difference between two knowledge bases, as lines of text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from cnf.text.names import spell_name
from kb.questions.difference import Difference
from kb.results import describe

_MEANINGS = {
    "equivalent": "both allow the same configurations",
    "stricter": "the new one allows only some of the old configurations",
    "looser": "the new one allows all the old configurations, and more",
    "different": "each allows a configuration that the other does not",
}


def difference_lines(found: Difference, most: int | None = describe.MOST_LISTED) -> Iterator[str]:
    empty = "new" if found.only_old == {} else "old" if found.only_new == {} else None
    meaning = (
        f"the {empty} one is inconsistent, and allows nothing"
        if empty
        else _MEANINGS[found.relation]
    )
    yield f"{found.relation}: {meaning}"
    for word, side, names in [("added", "old", found.added), ("removed", "new", found.removed)]:
        if names:
            listed = describe.first_few(list(map(spell_name, names)), most)
            yield f"  {word} symbols, taken as {found.absent} in the {side} one: {listed}"
    for title, entries in [
        ("rules that no longer hold", found.lost),
        ("rules that are new in meaning", found.gained),
    ]:
        if entries:
            yield f"  {title}:"
            yield from (f"    {describe.entry_line(entry)}" for entry in entries[:most])
            yield from describe.rest_line(len(entries), most, "    ")
    if found.only_old is not None:
        yield f"  no longer possible: {_configuration(found.only_old)}"
    if found.only_new is not None:
        yield f"  newly possible: {_configuration(found.only_new)}"


def _configuration(choices: Mapping[str, bool]) -> str:
    return describe.model_line(choices) if choices else "any configuration at all"


def difference_json(found: Difference) -> dict[str, Any]:
    rules = {key: list(map(describe.entry_json, vars(found)[key])) for key in ("lost", "gained")}
    return {**vars(found), **rules}
