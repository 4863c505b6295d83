"""A symbol's place in the tree of a feature model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from cnf.entry import Source


class Feature(NamedTuple):
    parent: str | None
    group: str  # root, mandatory, optional, or, alternative, or a span such as [1..2]
    group_number: int  # among its parent's groups
    source: Source
    attributes: Mapping[str, Any]


# By name. A feature comes after its parent and before its next sibling.
Features = dict[str, Feature]
