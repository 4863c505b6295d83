"""FeatureIDE's `<configuration>`. A feature is chosen by the user (`manual`) or by propagation
(`automatic`), and either counts."""

from __future__ import annotations

from cnf.entry import Source
from cnf.errors import shorten
from cnf.formats.configurations.configuration import Configuration, Symbols, spoil
from cnf.formats.feature_models.elements import Element, XmlFile
from cnf.formats.unused import Unused

_SELECTIONS = {"selected": True, "unselected": False, "undefined": None}
_WAYS = ("manual", "automatic")


def read_xml(data: bytes, file: str, symbols: Symbols) -> list[Configuration]:
    xml, unused = XmlFile(data, file), Unused(file)
    root = xml.root
    if root.tag not in ("configuration", "extendedConfiguration"):
        raise xml.error(f"expected <configuration>, not <{shorten(root.tag)}>", root)
    found = Configuration(file, Source(file, root.line))
    pending = [root]
    while pending:
        element = pending.pop()
        if element.tag == "feature":
            _choose(found, element, symbols, unused)
        elif element is not root:
            unused.add(element.line, f"<{shorten(element.tag)}>", "only <feature> makes a choice")
        if element.text.strip() and (element is root or element.tag == "feature"):
            unused.add(element.line, f"the text in <{element.tag}>", "it makes no choice")
        pending += reversed(element.children)
    unused.warn()
    return [found]


def _choose(found: Configuration, feature: Element, symbols: Symbols, unused: Unused) -> None:
    attributes = feature.attributes
    if "name" not in attributes:
        spoil(found, f"the <feature> on line {feature.line} has no name")
        return
    for way in _WAYS:
        selection = attributes.get(way, "undefined")
        symbols.choose(found, symbols.exact(attributes["name"]), _SELECTIONS.get(selection))
        if selection not in _SELECTIONS:
            fault = f"{way} is selected, unselected or undefined, not {shorten(repr(selection))}"
            spoil(found, f"line {feature.line}: {fault}")
    for key in attributes:
        if key not in ("name", *_WAYS):
            reason = "a feature is chosen by manual or automatic"
            unused.add(feature.line, f"the XML attribute {shorten(key)}", reason)
