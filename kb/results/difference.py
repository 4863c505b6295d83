"""The difference between two knowledge bases, as lines of text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from cnf.entry import Entry
from cnf.text.names import spell_name
from kb.results import describe
from kb.results.answer import Assignment
from kb.results.describe import MOST_LISTED

_MEANINGS = {
    "equivalent": "both allow the same configurations",
    "stricter": "the new one allows only some of the old configurations",
    "looser": "the new one allows all the old configurations, and more",
    "different": "each allows a configuration that the other does not",
}


@dataclass(frozen=True, repr=False)
class Difference:
    relation: str
    lost: list[Entry]
    gained: list[Entry]
    only_old: Assignment[bool] | None
    only_new: Assignment[bool] | None
    model: Assignment[bool] | None
    added: list[str]
    removed: list[str]
    absent: str

    def __str__(self) -> str:
        return "\n".join(self.lines())

    __repr__ = __str__

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        empty = "new" if self.only_old == {} else "old" if self.only_new == {} else None
        meaning = (
            f"the {empty} one is inconsistent, and allows nothing"
            if empty
            else _MEANINGS[self.relation]
        )
        yield f"{self.relation}: {meaning}"
        for word, side, names in [("added", "old", self.added), ("removed", "new", self.removed)]:
            if names:
                listed = describe.first_few(list(map(spell_name, names)), most)
                yield f"  {word} symbols, taken as {self.absent} in the {side} one: {listed}"
        for title, entries in [
            ("rules that no longer hold", self.lost),
            ("rules that are new in meaning", self.gained),
        ]:
            if entries:
                yield f"  {title}:"
                yield from (f"    {describe.entry_line(entry)}" for entry in entries[:most])
                yield from describe.rest_line(len(entries), most, "    ")
        if self.only_old is not None:
            yield f"  no longer possible: {_configuration(self.only_old)}"
        if self.only_new is not None:
            yield f"  newly possible: {_configuration(self.only_new)}"

    def to_json(self) -> str:
        lost = list(map(describe.entry_json, self.lost))
        gained = list(map(describe.entry_json, self.gained))
        return json.dumps({**vars(self), "lost": lost, "gained": gained})


def _configuration(choices: Mapping[str, bool]) -> str:
    return describe.model_line(choices) if choices else "any configuration at all"
