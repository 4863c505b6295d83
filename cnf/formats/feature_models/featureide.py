"""Reads FeatureIDE's XML."""

from __future__ import annotations

import math
from typing import Any

from cnf.entry import Entry, Source
from cnf.errors import shorten
from cnf.formats.document import Document
from cnf.formats.feature_models.constraints import no_such_feature
from cnf.formats.feature_models.elements import Element, XmlFile
from cnf.formats.feature_models.tree import FeatureTree, Group
from cnf.names import nfc, spell_name
from cnf.progress import tracked
from cnf.sentence import And, AtMost, Iff, Implies, Not, Or, Sentence
from cnf.unwinding import Call, unwind

_FEATURES = {"and": None, "feature": None, "or": "or", "alt": "alternative"}
# Each with the number of its operands, if that is fixed.
_CONNECTIVES: dict[str, tuple[Any, int | None]] = {
    "not": (Not, 1),
    "conj": (And, None),
    "disj": (Or, None),
    "imp": (Implies, 2),
    "eq": (Iff, 2),
    "atmost1": (lambda *operands: AtMost(1, *operands), None),
}
_LOGICAL = {*_FEATURES, *_CONNECTIVES, "var", "rule"}
_REMARKS = ("description", "graphics", "attribute", "property", "tags", "featureOrder")


def read_document(data: bytes, file: str) -> Document:
    return _Reader(XmlFile(data, file)).read()


class _Reader:
    def __init__(self, xml: XmlFile) -> None:
        self._xml, self._tree = xml, FeatureTree()

    def read(self) -> Document:
        xml = self._xml
        roots, rules = (
            [
                each
                for part in xml.root.children
                if part.tag == tag
                for each in self._within(part, tags)
            ]
            for tag, tags in (("struct", _FEATURES), ("constraints", ["rule"]))
        )
        self._within(xml.root, ["struct", "constraints"])
        if len(roots) != 1:
            raise xml.error(
                f"a model has one root in <struct>, not {len(roots)}", [xml.root, *roots][-1]
            )
        unwind(self._feature(roots[0], None))
        for number, rule in enumerate(tracked(rules, "reading constraints"), 1):
            (formula,) = self._operands(rule, 1)
            remark = " ".join(
                " ".join(each.text for each in rule.children if each.tag == "description").split()
            )
            sentence, beside = unwind(self._sentence(formula)), remark and f"# {remark}"
            self._tree.constraints.append(
                Entry(sentence, f"constraint-{number}", self._source(rule), (), beside)
            )
        return self._tree.document([])

    def _within(self, parent: Element, tags: Any) -> list[Element]:
        """The children with these tags. Another is passed over only if it holds no logic."""
        for child in parent.children:
            pending = [] if child.tag in tags or child.tag in _REMARKS else [child]
            while pending:
                inner = pending.pop()
                if inner.tag in _LOGICAL or (
                    parent.tag in _FEATURES and "name" in inner.attributes
                ):
                    raise self._xml.error(
                        f"<{shorten(child.tag)}> is not read inside <{parent.tag}>", child
                    )
                pending += inner.children
        return [child for child in parent.children if child.tag in tags]

    def _feature(self, element: Element, group: Group | None) -> Call[None]:
        tree, name = self._tree, nfc(element.attributes.get("name", ""))
        if not name:
            raise self._xml.error("this feature has no name", element)
        if name in tree.features:
            first = tree.features[name].source.line
            raise self._xml.error(
                f"the feature {shorten(spell_name(name))} is already on line {first}", element
            )
        symbol = tree.add_feature(name, group, self._source(element), self._attributes(element))
        groups: dict[str, Group] = {}
        for child in self._within(element, _FEATURES) if element.children else ():
            own_kind = _FEATURES[element.tag]
            kind = own_kind or ("mandatory" if self._is_set(child, "mandatory") else "optional")
            if kind not in groups:
                groups[kind] = tree.add_group(
                    symbol, kind, self._source(element if own_kind else child)
                )
            yield self._feature(child, groups[kind])

    def _attributes(self, element: Element) -> dict[str, Any]:
        found: dict[str, Any] = {
            key: True for key in ("abstract", "hidden") if self._is_set(element, key)
        }
        for child in element.children:
            if child.tag == "description" and child.text.strip():
                found["description"] = child.text.strip()
            elif (
                child.tag == "attribute"
                and "name" in child.attributes
                and child.attributes.get("value")
            ):
                found[child.attributes["name"]] = self._value(child)
        return found

    def _value(self, element: Element) -> object:
        kind, text = element.attributes.get("type", "").lower(), element.attributes["value"]
        if kind == "boolean":
            return self._is_set(element, "value")
        if kind not in ("long", "int", "integer", "double", "float"):
            return text
        try:
            number = float(text) if kind in ("double", "float") else int(text)
        except ValueError:
            number = math.nan
        if isinstance(number, float) and not math.isfinite(number):
            raise self._xml.error(f"{shorten(repr(text))} is no number of type {kind}", element)
        return number

    def _is_set(self, element: Element, key: str) -> bool:
        value = element.attributes.get(key, "false").strip().lower()
        if value not in ("true", "false"):
            raise self._xml.error(f"{key} is true or false, not {shorten(repr(value))}", element)
        return value == "true"

    def _sentence(self, element: Element) -> Call[Sentence]:
        if element.tag == "var":
            symbols, name = self._tree.symbols, element.text
            name = name if name in symbols else name.strip()
            if name not in symbols or element.children:
                raise self._xml.error(
                    no_such_feature(name, symbols) if name else "this <var> is empty", element
                )
            return symbols[name]
        if element.tag not in _CONNECTIVES:
            raise self._xml.error(
                f"<{shorten(element.tag)}> is not one of the connectives that are read", element
            )
        connective, count = _CONNECTIVES[element.tag]
        operands = []
        for child in self._operands(element, count):
            operands.append((yield self._sentence(child)))
        sentence: Sentence = connective(*operands)
        return sentence

    def _operands(self, element: Element, count: int | None) -> list[Element]:
        operands = [child for child in element.children if child.tag not in _REMARKS]
        if count not in (None, len(operands)):
            raise self._xml.error(
                f"<{element.tag}> takes {count}, and has {len(operands)} operands", element
            )
        return operands

    def _source(self, element: Element) -> Source:
        return Source(self._xml.file, element.line)
