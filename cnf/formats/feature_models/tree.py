"""What a feature tree means. Its root is one entry, and so is each group and each constraint."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from cnf.entry import Entry, Source
from cnf.feature import Feature, Features
from cnf.formats.document import Document
from cnf.formats.feature_models.renaming import REAL_NAME, real_names, renamed, with_true_for
from cnf.sentence import And, AtLeast, AtMost, Exactly, Iff, Implies, Or, Sentence, Symbol

ADDED_ROOT = "entail_root"  # the attribute of a root that a writer added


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
        declared = list(self.features)
        if self._unmark_root() and self._is_root_needless():
            self._drop_root(declared.pop(0))
            rules = [*self._group_entries(), *self.constraints]
        else:
            rules = [self._root_entry(), *self._group_entries(), *self.constraints]
        entries = list(_with_distinct_labels(rules))
        return Document(
            entries,
            declared=declared,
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

    def _unmark_root(self) -> bool:
        """Whether a writer added the root. A root that stays is an ordinary one from then on."""
        name, root = next(iter(self.features.items()))
        if root.attributes.get(ADDED_ROOT) is not True:
            return False
        attributes = {key: each for key, each in root.attributes.items() if key != ADDED_ROOT}
        self.features[name] = root._replace(attributes=attributes)
        return True

    def _is_root_needless(self) -> bool:
        """Whether it has no attributes of the user's, and its groups constrain nothing."""
        name, root = next(iter(self.features.items()))
        kinds = {each.kind for each in self._groups if each.parent.name == name}
        return root.attributes.keys() <= {"abstract"} and kinds <= {"optional"}

    def _drop_root(self, root: str) -> None:
        """A child with children or attributes becomes a root, and any other a plain symbol."""
        del self.features[root]
        self._groups = [each for each in self._groups if each.parent.name != root]
        parents = {each.parent.name for each in self._groups}
        for name, each in list(self.features.items()):
            if each.parent == root and (name in parents or each.attributes):
                self.features[name] = each._replace(parent=None, group="root", group_number=0)
            elif each.parent == root:
                del self.features[name]
        self.constraints = [
            replace(each, sentence=with_true_for(each.sentence, root)) for each in self.constraints
        ]

    def _root_entry(self) -> Entry:
        name, root = next(iter(self.features.items()))
        return Entry(self.symbols[name], f"{name}.root", root.source)

    def _group_entries(self) -> Iterator[Entry]:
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
