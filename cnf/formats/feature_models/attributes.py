"""The attributes of a UVL feature as Python values."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from cnf.errors import ArgumentError, shorten
from cnf.formats.feature_models.constraints import offset_of
from cnf.formats.feature_models.layout import Layout, Line
from cnf.formats.feature_models.values import is_same_value, read_decimal, read_integer

if TYPE_CHECKING:
    from lark import Tree

_DEEPEST = 50  # bounds the recursion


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
        try:
            return read_integer(text) if text.lstrip("-").isdigit() else read_decimal(text)
        except ArgumentError as error:
            raise self._layout.error(str(error), self._line, offset_of(node)) from None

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
            if table[name] is not value and not is_same_value(table[name], value):
                self._layout.unused.add(
                    self._line.number,
                    f"the second value of {shorten(name)}",
                    "an attribute has one value",
                )
        return table
