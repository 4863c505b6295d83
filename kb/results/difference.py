"""The difference between two knowledge bases, as lines of text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from cnf.entry import Entry
from cnf.text.names import spell_name
from cnf.text.printing_style import notation
from kb.results import describe
from kb.results.answer import Assignment
from kb.results.describe import MOST_LISTED
from kb.results.instances import by_schema, entry_lines, first_groups, schema_of

_MEANINGS = {
    "equivalent": "both allow the same configurations",
    "stricter": "the new one allows only some of the old configurations",
    "looser": "the new one allows all the old configurations, and more",
    "different": "each allows a configuration that the other does not",
}


@dataclass(frozen=True, repr=False)
class Difference:
    """How two knowledge bases differ in meaning. `KnowledgeBase.diff` returns it.

    Attributes:
        relation: What the new one is: "equivalent", "stricter", "looser" or "different".
        lost: Old rules that no longer hold.
        gained: New rules that did not hold before.
        only_old: A minimal set of choices that only the old one allows, or None.
        only_new: A minimal set of choices that only the new one allows, or None.
        model: A whole model of just one of the two, or None if they are equivalent.
        added: The symbols that only the new one has.
        removed: The symbols that only the old one has.
        absent: Whether a symbol was taken as "free" or "off" in the one that lacks it.

    Examples:
        >>> from kb import KnowledgeBase
        >>> KnowledgeBase("P | Q").diff(KnowledgeBase("P")).only_old
        {'P': False}
    """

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
        """Render it as text, as `entail diff` prints it.

        Args:
            most: How many items of each list to show, or None for all.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> next(KnowledgeBase("P").diff(KnowledgeBase("~~P")).lines())
            'equivalent: both allow the same configurations'
        """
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
                yield from first_groups(by_schema(entries, schema_of), entry_lines, most)
        if self.only_old is not None:
            yield f"  no longer possible: {_configuration(self.only_old)}"
        if self.only_new is not None:
            yield f"  newly possible: {_configuration(self.only_new)}"

    @notation("plain")
    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("P").diff(KnowledgeBase("~~P")).to_json())["lost"]
            []
        """
        lost = list(map(describe.entry_json, self.lost))
        gained = list(map(describe.entry_json, self.gained))
        return json.dumps({**vars(self), "lost": lost, "gained": gained})


def _configuration(choices: Mapping[str, bool]) -> str:
    return describe.model_line(choices) if choices else "any configuration at all"
