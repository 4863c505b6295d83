"""What some choices leave of a knowledge base, as `entail configure` shows it."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite
from typing import Any, NamedTuple

from cnf.feature import Feature
from cnf.sentence import Sentence, Symbol
from cnf.text.names import spell_name
from cnf.text.numbers import spell_number
from kb.results.configuration import ChoiceOutcome, newly_forced, open_lines, state_json
from kb.results.describe import NO_MODEL, counted, first_few
from kb.results.feature_tree import FeatureGroup, FeatureTree


class Options(NamedTuple):
    """What can be chosen, and what it may cost."""

    symbols: Sequence[str]
    features: FeatureTree
    objective: str | None  # "minimize" or "maximize", if the file has an objective
    has_counting_lines: bool  # whether a DIMACS file changes what is counted
    prices: Mapping[Sentence, Fraction] | None = None  # in place of the attributes

    def fields(self) -> dict[str, Any]:
        symbols = [
            {
                "name": name,
                "sentence": spell_name(name),
                "numbers": self._numbers_of(name),
            }
            for name in self.symbols
        ]
        return {
            "symbols": symbols,
            "roots": self.features.roots,
            "groups": [group._asdict() for group in self.features.groups()],
            "attributes": list(dict.fromkeys(key for each in symbols for key in each["numbers"])),
            "objective": self.objective,
            "has_counting_lines": self.has_counting_lines,
        }

    def _numbers_of(self, name: str) -> dict[str, str]:
        if self.prices is None:
            return _numbers(self.features.get(name))
        price = self.prices.get(Symbol(name))
        return {} if price is None else {"cost": spell_number(price)}


@dataclass(frozen=True)
class ConfigurationState:
    choices: Sequence[Sentence]
    forced: Mapping[str, bool] | None  # None if there is no model
    still_open: Sequence[str] = ()
    open_groups: Sequence[FeatureGroup] = ()
    conflicting: Sequence[Sentence] = ()
    tried: ChoiceOutcome | None = None
    options: Options | None = None

    @property
    def is_possible(self) -> bool:
        """Whether some model has the choices, and the one that was tried."""
        return self.forced is not None and (self.tried is None or self.tried.accepted)

    def lines(self, most: int | None) -> Iterator[str]:
        if self.forced is None and self.conflicting:
            yield "impossible: the choices have no model"
            yield f"  to make them possible, take back: {', '.join(map(str, self.conflicting))}"
        elif self.forced is None:
            yield NO_MODEL
        elif self.tried is not None:
            yield from self.tried.lines(most)
        else:
            yield from self._summary(self.forced, most)
        if self.options and self.forced is not None:
            yield from open_lines(
                self.options.symbols, dict(self.options.features), self.forced, None
            )

    def to_json(self) -> str:
        state = self.choices, self.conflicting, self.forced, self.still_open, self.open_groups
        fields = json.loads(state_json(*state, can_undo=False))
        del fields["can_undo"]
        if self.tried is not None:
            fields["tried"] = json.loads(self.tried.to_json())
        if self.options:
            fields["tree"] = self.options.fields()
        return json.dumps(fields)

    def _summary(self, forced: Mapping[str, bool], most: int | None) -> Iterator[str]:
        left = len(self.still_open)
        yield f"possible: {counted(left, 'symbol')} still open" if left else "complete"
        implied = newly_forced({}, forced, self.choices)
        for title, wanted in [("forced on", True), ("forced off", False)]:
            if names := [spell_name(name) for name, value in implied.items() if value == wanted]:
                yield f"  {title}: {first_few(names, most)}"
        for group in self.open_groups[:most]:
            members = first_few([spell_name(x) for x in group.members if x not in forced], most)
            yield f"  {spell_name(group.parent)} needs a choice ({group.kind}): {members}"
        if most is not None and len(self.open_groups) > most:
            yield f"  and {counted(len(self.open_groups) - most, 'more group')}"


def _numbers(feature: Feature | None) -> dict[str, str]:
    """The numeric attributes, as text so that no digit is lost."""
    return {
        key: str(value)
        for key, value in (feature.attributes.items() if feature else ())
        if type(value) is int or (isinstance(value, float) and isfinite(value))
    }
