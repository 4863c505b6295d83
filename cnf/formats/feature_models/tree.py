"""What a feature tree means. Its root is one entry, and so is each group and each constraint."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from cnf.entry import Entry, Source
from cnf.feature import Feature, Features
from cnf.formats.document import Document
from cnf.formats.feature_models.renaming import REAL_NAME, real_names, renamed
from cnf.sentence import And, AtLeast, AtMost, Exactly, Iff, Implies, Or, Sentence, Symbol


@dataclass(slots=True)
class Group:
    parent: Symbol
    kind: str  # as in Feature
    number: int
    source: Source
    fewest: int = 0
    most: int | None = None
    members: list[Symbol] = field(default_factory=list)


class FeatureTree:
    """A reader adds the features in their order, and each group before its members."""

    def __init__(self) -> None:
        self.features: Features = {}
        self.symbols: dict[str, Symbol] = {}
        self.constraints: list[Entry] = []
        self._groups: list[Group] = []
        self._group_counts: dict[str, int] = {}

    def add_feature(
        self, name: str, group: Group | None, source: Source, attributes: Mapping[str, Any]
    ) -> Symbol:
        symbol = self.symbols[name] = Symbol(name)
        if group is None:
            self.features[name] = Feature(None, "root", 0, source, attributes)
        else:
            group.members.append(symbol)
            self.features[name] = Feature(
                group.parent.name, group.kind, group.number, source, attributes
            )
        return symbol

    def add_group(
        self, parent: Symbol, kind: str, source: Source, fewest: int = 0, most: int | None = None
    ) -> Group:
        number = self._group_counts[parent.name] = self._group_counts.get(parent.name, 0) + 1
        self._groups.append(Group(parent, kind, number, source, fewest, most))
        return self._groups[-1]

    def document(self, ambiguities: list[str]) -> Document:
        if names := real_names(self.features):
            self._rename(names)
        entries = list(_with_distinct_labels([*self._tree_entries(), *self.constraints]))
        return Document(
            entries,
            declared=list(self.features),
            ambiguities=ambiguities,
            has_exact_names=True,
            features=self.features,
        )

    def _rename(self, names: Mapping[str, str]) -> None:
        symbols = {name: Symbol(names.get(name, name)) for name in self.features}
        features, self.features = self.features, {}
        for name, feature in features.items():
            attributes = dict(feature.attributes)
            if name in names:
                del attributes[REAL_NAME]
            parent = feature.parent and symbols[feature.parent].name
            self.features[symbols[name].name] = feature._replace(
                parent=parent, attributes=attributes
            )
        for group in self._groups:
            group.parent = symbols[group.parent.name]
            group.members = [symbols[each.name] for each in group.members]
        self.symbols = {each.name: each for each in symbols.values()}
        self.constraints = [
            replace(each, sentence=renamed(each.sentence, names)) for each in self.constraints
        ]

    def _tree_entries(self) -> Iterator[Entry]:
        name, root = next(iter(self.features.items()))
        yield Entry(self.symbols[name], f"{name}.root", root.source)
        for group in self._groups:
            word = "group" if group.kind[0] == "[" else group.kind
            yield Entry(meaning(group), f"{group.parent.name}.{word}", group.source)


def meaning(group: Group) -> Sentence:
    """The one sentence that a group stands for."""
    parent, members = group.parent, group.members
    if group.kind == "mandatory":
        return And(*[Iff(parent, member) for member in members])
    if group.kind == "optional":
        return Implies(Or(*members), parent)
    fewest, most = {"or": (1, None), "alternative": (1, 1)}.get(
        group.kind, (group.fewest, group.most)
    )
    rules: list[Sentence] = [
        Iff(parent, Or(*members)) if fewest == 1 else Implies(Or(*members), parent)
    ]
    if fewest > 1 and fewest == most:
        return And(*rules, Implies(parent, Exactly(fewest, *members)))
    if fewest > 1:
        rules.append(Implies(parent, AtLeast(fewest, *members)))
    if most is not None and most < len(members):
        rules.append(AtMost(most, *members))
    return And(*rules)


def _with_distinct_labels(entries: list[Entry]) -> Iterator[Entry]:
    uses: dict[str | None, int] = {}
    for entry in entries:
        label = entry.label
        while label in uses:
            uses[entry.label] += 1
            label = f"{entry.label}-{uses[entry.label]}"
        uses[label] = 1
        yield entry if label is entry.label else replace(entry, label=label)
