"""The attributes of a UVL feature as Python values."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from cnf.errors import shorten
from cnf.formats.feature_models.constraints import offset_of
from cnf.formats.feature_models.layout import Layout, Line

if TYPE_CHECKING:
    from lark import Tree

_DEEPEST = 50  # bounds the recursion
_LONGEST_NUMBER = 300


class Attributes:
    def __init__(self, layout: Layout, line: Line) -> None:
        self._layout, self._line = layout, line
        self.constraints: list[Tree[Any]] = []  # those that stand among the attributes

    def read(self, node: Tree[Any], depth: int = 0) -> Any:
        if depth > _DEEPEST:
            raise self._layout.error(f"attributes nest deeper than {_DEEPEST}", self._line)
        if node.data == "attributes":
            return self._table(node, depth)
        if node.data == "vector":
            return [self.read(each, depth + 1) for each in node.children]
        if node.data in ("true", "false"):
            return node.data == "true"
        text = str(node.children[0])
        if node.data == "string":
            return text[1:-1]
        if len(text) > _LONGEST_NUMBER:
            raise self._layout.error("this number is too long", self._line, offset_of(node))
        return int(text) if text.lstrip("-").isdigit() else float(text)

    def _table(self, node: Tree[Any], depth: int) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for each in node.children:
            if each.data == "constraints":
                self.constraints += each.children
                continue
            key, *given = each.children
            name, value = str(key).strip('"'), self.read(given[0], depth + 1) if given else True
            if table.setdefault(name, value) != value:
                raise self._layout.error(
                    f"the attribute {shorten(name)} has two values", self._line, offset_of(each)
                )
        return table
