"""Reads FeatureIDE's XML."""

from __future__ import annotations

from typing import Any

from cnf.entry import Entry, Source
from cnf.errors import shorten
from cnf.formats.document import Document
from cnf.formats.feature_models.constraints import no_such_feature
from cnf.formats.feature_models.elements import Element, XmlFile
from cnf.formats.feature_models.featureide_attributes import AttributeReader, RecursiveTypes
from cnf.formats.feature_models.featureide_schema import FEATURES, REMARKS, check_schema
from cnf.formats.feature_models.labels import label_in
from cnf.formats.feature_models.tree import FeatureTree, Group
from cnf.formats.unused import Unused
from cnf.sentence import And, AtMost, Iff, Implies, Not, Or, Sentence
from cnf.support.progress import tracked
from cnf.support.trampoline import Call, unwind
from cnf.text.names import nfc, spell_name

_GROUPS = {"or": "or", "alt": "alternative"}
# Each with the number of its operands, if that is fixed.
_CONNECTIVES: dict[str, tuple[Any, int | None]] = {
    "not": (Not, 1),
    "conj": (And, None),
    "disj": (Or, None),
    "imp": (Implies, 2),
    "eq": (Iff, 2),
    "atmost1": (lambda *operands: AtMost(1, *operands), None),
}


def read_document(data: bytes, file: str) -> Document:
    xml, unused = XmlFile(data, file), Unused(file)
    check_schema(xml, unused)
    document = _Reader(xml, unused).read()
    unused.warn()
    return document


class _Reader:
    def __init__(self, xml: XmlFile, unused: Unused) -> None:
        self._xml, self._tree = xml, FeatureTree()
        self._attributes = AttributeReader(xml, unused)

    def read(self) -> Document:
        xml = self._xml
        roots, rules = (
            [
                each
                for part in xml.root.children
                if part.tag == tag
                for each in part.children
                if each.tag in tags
            ]
            for tag, tags in (("struct", FEATURES), ("constraints", ["rule"]))
        )
        if len(roots) != 1:
            raise xml.error(
                f"a model has one root in <struct>, not {len(roots)}", [xml.root, *roots][-1]
            )
        unwind(self._feature(roots[0], None, {}))
        for number, rule in enumerate(tracked(rules, "reading constraints"), 1):
            (formula,) = self._operands(rule, 1)
            text = "\n".join(each.text for each in rule.children if each.tag == "description")
            above, _, last = text.rstrip().rpartition("\n")
            label = label_in(last)
            remark = " ".join((above if label else text).split())
            sentence = unwind(self._sentence(formula))
            beside = f"# {remark}" if remark else ""
            self._tree.constraints.append(
                Entry(sentence, label or f"constraint-{number}", self._source(rule), (), beside)
            )
        return self._tree.document([])

    def _feature(self, element: Element, group: Group | None, types: RecursiveTypes) -> Call[None]:
        tree, name = self._tree, nfc(element.attributes.get("name", ""))
        if not name:
            raise self._xml.error("this feature has no name", element)
        if name in tree.features:
            first = tree.features[name].source.line
            raise self._xml.error(
                f"the feature {shorten(spell_name(name))} is already on line {first}", element
            )
        attributes, types = self._attributes.read(element, types)
        symbol = tree.add_feature(name, group, self._source(element), attributes)
        groups: dict[str, Group] = {}
        own_kind = _GROUPS.get(element.tag)
        for child in element.children:
            if child.tag not in FEATURES:
                continue
            kind = own_kind or ("mandatory" if self._xml.is_set(child, "mandatory") else "optional")
            if kind not in groups:
                groups[kind] = tree.add_group(
                    symbol, kind, self._source(element if own_kind else child)
                )
            yield self._feature(child, groups[kind], types)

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
        operands = [child for child in element.children if child.tag not in REMARKS]
        if count not in (None, len(operands)):
            raise self._xml.error(
                f"<{element.tag}> takes {count}, and has {len(operands)} operands", element
            )
        return operands

    def _source(self, element: Element) -> Source:
        return Source(self._xml.file, element.line)
