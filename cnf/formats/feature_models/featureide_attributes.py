"""The attributes of FeatureIDE's features as Python values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cnf.errors import ArgumentError, shorten
from cnf.formats.feature_models.elements import Element, XmlFile
from cnf.formats.feature_models.values import is_same_value, read_decimal, read_integer
from cnf.formats.unused import Unused

# By name, the types of the recursive attributes that are declared at or above a feature.
RecursiveTypes = Mapping[str, str]

_NUMBERS = {
    "long": read_integer,
    "int": read_integer,
    "integer": read_integer,
    "double": read_decimal,
    "float": read_decimal,
}


class AttributeReader:
    """A recursive attribute gives its type to the features below it, but not its value."""

    def __init__(self, xml: XmlFile, unused: Unused) -> None:
        self._xml, self._unused = xml, unused
        self._units: dict[str, str] = {}  # the first of each attribute

    def read(
        self, feature: Element, types: RecursiveTypes
    ) -> tuple[dict[str, Any], RecursiveTypes]:
        """The feature's attributes, and the types for its children."""
        found: dict[str, Any] = {
            key: True for key in ("abstract", "hidden") if self._xml.is_set(feature, key)
        }
        lines: dict[str, int] = {}
        for child in feature.children:
            value: object
            if child.tag == "description":
                name, value = "description", child.text.strip() or None
            elif child.tag != "attribute":
                continue
            elif "name" not in child.attributes:
                self._unused.add(child.line, "this <attribute>", "it has no name")
                continue
            else:
                name = child.attributes["name"]
                kind = child.attributes.get("type", "").strip().lower() or types.get(name, "")
                if self._is_recursive(child):
                    types = {**types, name: kind}
                self._compare_unit(child, name)
                value = self._value(child, kind)
            if value is None:
                continue
            if name in found and not is_same_value(found[name], value):
                self._unused.add(
                    lines.get(name, feature.line),
                    f"this value of {shorten(name)}",
                    "the feature has a later one",
                )
            found[name], lines[name] = value, child.line
        return found, types

    def _is_recursive(self, element: Element) -> bool:
        flag = element.attributes.get("recursive", "false").strip().lower()
        if flag not in ("true", "false"):
            self._unused.add(element.line, f'recursive="{shorten(flag)}"', "write true or false")
        return flag == "true"

    def _compare_unit(self, element: Element, name: str) -> None:
        unit = element.attributes.get("unit", "").strip()
        if unit and self._units.setdefault(name, unit) != unit:
            self._unused.add(
                element.line,
                f"the unit {shorten(unit)}",
                f"{shorten(name)} is also given in {shorten(self._units[name])}, and values are "
                "not converted",
            )

    def _value(self, element: Element, kind: str) -> object:
        """None for an attribute that is only declared."""
        text = element.attributes.get("value")
        if not text:
            return None
        if kind == "boolean":
            return self._xml.is_set(element, "value")
        if kind in _NUMBERS:
            try:
                return _NUMBERS[kind](text)
            except ArgumentError as error:
                raise self._xml.error(f"in a value of type {kind}, {error}", element) from None
        if kind not in ("", "string"):
            self._unused.add(
                element.line,
                f"the type {shorten(kind)}",
                "the types are long, double, boolean and string, so the value is kept as text",
            )
        return text
