"""The tree of a feature model, read from each feature's parent and group."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cnf.feature import Feature, Features
from cnf.support.caching import cached_property
from cnf.text.suggestions import closest


class FeatureGroup(NamedTuple):
    """The children of a feature that are chosen under one rule.

    Attributes:
        parent: The name of the feature that has the group.
        kind: "mandatory", "optional", "or", "alternative", or a cardinality such as "[1..2]".
        members: The names of the children.
        fewest: How many of them must be on while the parent is.
        most: How many of them may be on.
    """

    parent: str
    kind: str
    members: tuple[str, ...]
    fewest: int
    most: int


class FeatureTree(Mapping[str, Feature]):
    """A read-only mapping from names to features, parents first, that also leads down the tree.

    Args:
        features: Each `Feature` by name.

    Examples:
        >>> from kb import KnowledgeBase
        >>> tree = KnowledgeBase.load("examples/car.uvl").features
        >>> tree.roots, tree["Petrol"].parent
        (('Car',), 'Engine')
    """

    def __init__(self, features: Features) -> None:
        self._features = features
        # A dict's own views are faster than those of `Mapping`, and can be reversed.
        vars(self).update(keys=features.keys, values=features.values, items=features.items)

    @property
    def roots(self) -> tuple[str, ...]:
        """The features that have no parent: one for each feature model that was loaded."""
        return tuple(name for name, each in self._features.items() if each.parent is None)

    def children(self, name: str) -> tuple[str, ...]:
        """List the features directly below one.

        Args:
            name: The name of a feature.

        Returns:
            Their names, group by group.

        Raises:
            KeyError: There is no such feature.

        Examples:
            >>> from kb import KnowledgeBase
            >>> KnowledgeBase.load("examples/car.uvl").features.children("Engine")
            ('Petrol', 'Electric')
        """
        return tuple(member for group in self.groups(name) for member in group.members)

    def groups(self, name: str | None = None) -> tuple[FeatureGroup, ...]:
        """List the groups of a feature.

        Args:
            name: The name of a feature, or None for the groups of all features.

        Returns:
            The groups, in the order of the file.

        Raises:
            KeyError: There is no such feature.

        Examples:
            >>> from kb import KnowledgeBase
            >>> (group,) = KnowledgeBase.load("examples/car.uvl").features.groups("Engine")
            >>> group.kind, group.members
            ('alternative', ('Petrol', 'Electric'))
        """
        if name is None:
            return tuple(group for groups in self._groups.values() for group in groups)
        if name not in self._features:
            raise self._unknown(name)
        return tuple(self._groups[name])

    def copy(self) -> Features:
        """Copy the mapping.

        Returns:
            A plain dict.

        Examples:
            >>> FeatureTree({}).copy()
            {}
        """
        return self._features.copy()

    @cached_property
    def _groups(self) -> dict[str, list[FeatureGroup]]:
        members: dict[tuple[str, int, str], list[str]] = {}
        for name, each in self._features.items():
            if each.parent is not None:
                members.setdefault((each.parent, each.group_number, each.group), []).append(name)
        groups: dict[str, list[FeatureGroup]] = {name: [] for name in self._features}
        for (parent, _, kind), names in members.items():
            bounds = _bounds(kind, len(names))
            groups[parent].append(FeatureGroup(parent, kind, tuple(names), *bounds))
        return groups

    def _unknown(self, name: object) -> KeyError:
        close = closest(name, self._features) if isinstance(name, str) else None
        hint = f": did you mean {close!r}?" if close else ""
        return KeyError(f"there is no feature {name!r}{hint}")

    def __getitem__(self, name: str) -> Feature:
        return self._features[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._features)

    def __reversed__(self) -> Iterator[str]:
        return reversed(self._features)

    def __len__(self) -> int:
        return len(self._features)

    def __or__(self, other: Mapping[str, Feature]) -> Features:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, Feature]) -> Features:
        return {**other, **self}

    def __reduce__(self) -> tuple[type[FeatureTree], tuple[Features]]:
        return FeatureTree, (self._features,)

    def __repr__(self) -> str:
        return f"FeatureTree({self._features!r})"


def _bounds(kind: str, size: int) -> tuple[int, int]:
    named = {"mandatory": (size, size), "optional": (0, size), "or": (1, size)}
    if kind in named:
        return named[kind]
    limits = ["1"] if kind == "alternative" else kind.strip("[]").split("..")
    return int(limits[0]), size if "*" in limits[-1] else min(size, int(limits[-1]))
