"""Where each part of FeatureIDE's XML may stand, and a check for the parts that are not read."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.errors import shorten
from cnf.formats.feature_models.elements import Element, XmlFile
from cnf.formats.unused import Unused

FEATURES = frozenset({"and", "or", "alt", "feature"})
# What may stand in a rule without being an operand.
REMARKS = frozenset({"description", "graphics", "attribute", "property", "tags", "featureOrder"})

_FORMULAS = frozenset({"var", "not", "conj", "disj", "imp", "eq", "atmost1"})
_LOGICAL = FEATURES | _FORMULAS | {"rule"}
# The model's sections without logical meaning. Their <feature> elements only refer to features.
_SETTINGS = frozenset({"properties", "calculations", "comments", "featureOrder"})

# By tag, the children and the XML attributes that are read or have no logical meaning.
_CHILDREN = {
    "struct": FEATURES,
    "constraints": frozenset({"rule"}),
    "rule": _FORMULAS,
    **dict.fromkeys(_FORMULAS, _FORMULAS),
    **dict.fromkeys(FEATURES, FEATURES | {"attribute"}),
}
_KEYS = {
    "rule": {"coordinates"},
    "attribute": {"name", "type", "value", "unit", "recursive", "configurable"},
    **{tag: {"name", "mandatory", "abstract", "hidden", "coordinates"} for tag in FEATURES},
}
_SECTIONS = frozenset({"struct", "constraints"})
_XML_KEY = re.compile(r"xmlns|xml:|xsi:")
_DIAGRAM_KEY = re.compile(r"^show|layout|legend", re.IGNORECASE)


def check_schema(xml: XmlFile, unused: Unused) -> None:
    """Refuse logic in an element that is not read, and report every other part that is not."""
    pending = [xml.root]
    while pending:
        element = pending.pop()
        tag, is_root = element.tag, element is xml.root
        for key in element.attributes:
            if key in _KEYS.get(tag, ()) or _XML_KEY.match(key):
                continue
            if not (is_root and _DIAGRAM_KEY.search(key)):
                part = f'{shorten(key)}="{shorten(element.attributes[key], 30)}" in <{tag}>'
                unused.add(element.line, part, "FeatureIDE has no such XML attribute there")
        if element.pieces and tag != "var" and (text := "".join(element.pieces).strip()):
            part = f'the text "{shorten(" ".join(text.split()), 30)}" in <{tag}>'
            unused.add(element.line, part, "text belongs in <var> or <description>")
        if element.children:
            read = _SECTIONS if is_root else _CHILDREN.get(tag, frozenset())
            for child in element.children:
                if child.tag not in read:
                    _check_unread(child, element, xml, unused)
            pending += [child for child in reversed(element.children) if child.tag in read]


def _check_unread(element: Element, parent: Element, xml: XmlFile, unused: Unused) -> None:
    is_setting = parent is xml.root and element.tag in _SETTINGS
    part = f"<{shorten(element.tag)}> in <{parent.tag}>"
    if element.tag == "attribute":
        unused.add(element.line, part, "only a feature has attributes")
    elif is_setting or element.tag in REMARKS:
        for inner in _subtree(element):
            if inner.tag in _LOGICAL and not (is_setting and inner.tag == "feature"):
                reason = "features belong in <struct>, and rules in <constraints>"
                unused.add(inner.line, f"<{inner.tag}> in <{element.tag}>", reason)
                break
    elif parent.tag in _FORMULAS or parent.tag == "rule":
        return  # It counts as an operand, which the reader refuses.
    elif parent.tag != "attribute" and any(
        inner.tag in _LOGICAL or (parent.tag in FEATURES and "name" in inner.attributes)
        for inner in _subtree(element)
    ):
        raise xml.error(f"<{shorten(element.tag)}> is not read inside <{parent.tag}>", element)
    else:
        unused.add(element.line, part, "FeatureIDE has no such element there")


def _subtree(element: Element) -> Iterator[Element]:
    pending = [element]
    while pending:
        yield (inner := pending.pop())
        pending += reversed(inner.children)
