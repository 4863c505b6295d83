"""Finds a computed index that falls outside all the others of its name, as Pit[0,1] may."""

from __future__ import annotations

import re
from collections.abc import Iterable
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.errors import shorten

if TYPE_CHECKING:
    from cnf.grounding.context import Warn
    from cnf.grounding.symbols import Index, Template

# The stem with its bracket, the number of indices, and the position of one.
_Position = tuple[str, int, int]
_INDEXED = r"([^()\[\]]+[(\[])(.+)[)\]][^()\[\]]*"


class _Extreme(NamedTuple):
    """The least or the greatest value of one computed index."""

    position: _Position
    value: int
    name: str
    offset: int
    warn: Warn


class IndexAudit:
    """Collects the indices of a document's schemas."""

    def __init__(self) -> None:
        self._plain: dict[_Position, list[int]] = {}
        self._computed: dict[_Position, list[tuple[int, int]]] = {}
        self._suspects: list[_Extreme] = []
        self._names: list[str] = []

    def __bool__(self) -> bool:
        """Whether there is anything that `warnings` could warn of."""
        return bool(self._suspects)

    def add_names(self, names: Iterable[str]) -> None:
        self._names += names

    def add(self, template: Template, indices: list[Index], warn: Warn) -> None:
        if not template:
            return
        filled = 0
        for position, item in _items(template.pattern):
            if item == "%s":
                self._add_index(template, indices, filled, position, warn)
            elif _is_whole(item):
                self._plain.setdefault(position, []).append(int(item))
            filled += item.count("%s")

    def _add_index(
        self, template: Template, indices: list[Index], at: int, position: _Position, warn: Warn
    ) -> None:
        index, is_single = indices[at], len(indices) == 1
        values = set(template if is_single else map(itemgetter(at), template))
        if not (numbers := [each for each in values if type(each) is int]):
            return
        ends = min(numbers), max(numbers)
        if not index.is_computed:
            self._plain.setdefault(position, []).extend(ends)
            return
        self._computed.setdefault(position, []).append(ends)
        for value in dict.fromkeys(ends):
            # With d in Day, d+1 is as intended for as long as it stays in Day.
            if not any(value in (domain or ()) for domain in index.domains):
                key: Any = value if is_single else next(k for k in template if k[at] == value)
                name = template[key].name
                self._suspects.append(_Extreme(position, value, name, index.offset, warn))

    def warnings(self, other_names: Iterable[str]) -> None:
        """Give each warning to the `warn` of its schema, once.

        `other_names` are those of the sentences that came from no audited schema.
        """
        if not self._suspects:
            return
        suspects, self._suspects = self._suspects, []
        stems = tuple({each.position[0] for each in suspects})
        for names in (self._names, other_names):
            for name in (name for name in names if name.startswith(stems)):
                for position, item in _items(name):
                    if _is_whole(item):
                        self._plain.setdefault(position, []).append(int(item))
        for position, values in self._plain.items():
            self._plain[position] = [min(values), max(values)]
        warned = set()
        for each in suspects:
            others = self._others(each)
            if others and not min(others) <= each.value <= max(others):
                if (each.warn, each.position[:2]) not in warned:
                    each.warn(each.offset, _message(each, min(others), max(others)))
                warned.add((each.warn, each.position[:2]))

    def _others(self, extreme: _Extreme) -> list[int]:
        """Computed indices count only where there is no other, since they may share a mistake."""
        if extreme.position in self._plain:
            return self._plain[extreme.position]
        spans = list(self._computed[extreme.position])
        spans.remove(next(ends for ends in spans if extreme.value in ends))
        return [end for ends in spans for end in ends]


def _items(name: str) -> list[tuple[_Position, str]]:
    if not (found := re.fullmatch(_INDEXED, name)):
        return []
    items = re.split(r",(?![^(\[]*[)\]](?![(\[]))|[)\]][(\[]", found[2])
    return [((found[1], len(items), at), item) for at, item in enumerate(items)]


def _is_whole(item: str) -> bool:
    return re.fullmatch(r"-?[0-9]{1,100}", item) is not None


def _message(extreme: _Extreme, least: int, most: int) -> str:
    stem = shorten(extreme.position[0][:-1])
    return (
        f"{shorten(extreme.name)} has the computed index {extreme.value}, outside the "
        f"{least}..{most} of every other {stem}, so it is a new symbol that may be true or false: "
        "leave it out with if, or state its value"
    )
