"""Orders names by their places in the sets that they come from."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from cnf.errors import shorten
from cnf.grounding.values import Scope, value_text
from cnf.parsing.signs import Fault


class NameOrder:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        # By the id of a set. The entry keeps the set alive, so that its id is not reused.
        self._places: dict[int, tuple[object, dict[object, int]]] = {}

    def precedes(self, a: str, b: str, sources: list[Any], fail: Callable[[str], Fault]) -> bool:
        """Whether `a` comes before the different name `b`.

        The sets in `sources` decide. If none holds both names, the sets of the scope do, and
        after those the keys of its tables.
        """
        verdicts = (
            self._verdicts(a, b, sources)
            or self._verdicts(a, b, self._named(tuple))
            or self._verdicts(a, b, self._named(dict))
        )
        if len(verdicts) == 1:
            return verdicts.pop()
        pair = f"{shorten(value_text(a))} and {shorten(value_text(b))}"
        if verdicts:
            raise fail(f"two sets list {pair} in opposite orders: list them in the same order")
        raise fail(f"no set orders the names {pair}: list both, in order, in one let set")

    def _named(self, kind: type) -> Iterable[Any]:
        return (each for each in self._scope.values() if type(each) is kind)

    def _verdicts(self, a: str, b: str, sets: Iterable[Any]) -> set[bool]:
        verdicts = set()
        for members in sets:
            if type(members) is range:
                continue
            if id(members) not in self._places:
                self._places[id(members)] = members, {each: at for at, each in enumerate(members)}
            places = self._places[id(members)][1]
            if a in places and b in places:
                verdicts.add(places[a] < places[b])
        return verdicts
