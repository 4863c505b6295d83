"""Writes FeatureIDE's XML, in which a feature has one group: and, or, or alternative."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from cnf.entry import Entry
from cnf.errors import escape
from cnf.formats.document import Document
from cnf.formats.feature_models.connectives import basic_constraints, pieces
from cnf.formats.feature_models.outline import (
    Outline,
    branch_meaning,
    comment_text,
    remarks,
    span_of,
    warn_of,
)
from cnf.formats.feature_models.renaming import CONTROL
from cnf.sentence import And, AtMost, Cardinality, Exactly, Iff, Implies, Not, Or, Sentence, Symbol
from cnf.text.numbers import spell_number

_NAME = "FeatureIDE's XML"
_TAGS: dict[type, str] = {
    Not: "not",
    And: "conj",
    Or: "disj",
    Implies: "imp",
    Iff: "eq",
    AtMost: "atmost1",
}
_GROUP_TAGS = {"or": "or", "alternative": "alt"}
_EQUAL_GROUPS = {(1, None): "or", (1, 1): "alternative"}
_FLAGS = ("abstract", "hidden")
_NOT_IN_XML = re.compile(rf"(?![\t\n\r\x7f-\x9f\u2028\u2029])[{CONTROL}]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {c: f"&#{ord(c)};" for c in "\t\n\r"}
)
_DEEPEST_INDENT = 40  # so that the size of a deep tree's file stays linear


def document_lines(document: Document) -> Iterator[str]:
    """Every error and warning comes before the first line."""
    outline = Outline(document)
    flattened = _flatten(outline, list(outline.branches))
    constraints = basic_constraints(outline, _native, _NAME)
    # Auxiliary features may have given the root a second group.
    outline.constraints = []
    flattened += _flatten(outline, [outline.root])
    constraints += basic_constraints(outline, _native, _NAME)
    warn_of(
        flattened,
        f"{_NAME} has no group cardinalities, and one group for each feature: under {{}}, "
        "such a group is written as optional features and a constraint",
    )
    written = outline.written_names(f"[{CONTROL}]", _NAME)
    names = {name: _text(each) for name, each in written.items()}

    def spell(node: Sentence) -> list[str | Sentence]:
        if isinstance(node, Symbol):
            return [f"<var>{names[node.name]}</var>"]
        tag, operands = _TAGS[type(node)], node.args
        if isinstance(node, And | Or):  # flamapy reads two operands, and skips the rest.
            middle = (len(operands) + 1) // 2
            operands = type(node)(operands[:middle]), type(node)(operands[middle:])
        return [f"<{tag}>", *operands, f"</{tag}>"]

    lines = ["\t<struct>\n", *_tree_lines(outline, names), "\t</struct>\n", "\t<constraints>\n"]
    for entry in constraints:
        lines += ["\t\t<rule>\n", f"\t\t\t{''.join(pieces(entry.sentence, spell))}\n"]
        if remark := "\n".join(remarks(entry)):
            lines.append(f"\t\t\t<description>{_text(remark)}</description>\n")
        lines.append("\t\t</rule>\n")
    lines.append("\t</constraints>\n")
    if closing := [text for each in document.closing_comments if (text := comment_text(each))]:
        lines += [
            "\t<comments>\n",
            *(f"\t\t<c>{_text(x)}</c>\n" for x in closing),
            "\t</comments>\n",
        ]
    is_extended = any(line.lstrip().startswith("<attribute ") for line in lines)
    tag = "extendedFeatureModel" if is_extended else "featureModel"
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'
    return iter([head, f"<{tag}>\n", *lines, f"</{tag}>\n"])


def _flatten(outline: Outline, parents: list[str]) -> list[str]:
    """Make constraints of the groups that the format lacks, and return their parents."""
    changed = []
    for parent in parents:
        branches = outline.branches.get(parent, [])
        for branch in branches:
            if branch.kind in ("mandatory", "optional"):
                continue
            kind = _EQUAL_GROUPS.get(span_of(branch.kind), branch.kind)
            if len(branches) > 1 or kind not in _GROUP_TAGS:
                outline.constraints.append(Entry(branch_meaning(parent, branch)))
                changed.append(parent)
                kind = "optional"
            branch.kind = kind
    return changed


def _native(node: Cardinality, _is_long: bool) -> Sentence | None:
    if node.is_weighted or node.bound != 1 or len(node.args) < 2:
        return None
    if isinstance(node, Exactly):
        return And(Or(node.args), AtMost(1, node.args))
    return node if isinstance(node, AtMost) else None


def _tree_lines(outline: Outline, names: Mapping[str, str]) -> Iterator[str]:
    order = {name: index for index, name in enumerate(outline.attributes)}
    changed: list[str] = []
    pending: list[str | tuple[int, str, bool]] = [(2, outline.root, True)]
    while pending:
        if isinstance(item := pending.pop(), str):
            yield item
            continue
        depth, name, is_mandatory = item
        margin, branches = "\t" * min(depth, _DEEPEST_INDENT), outline.branches.get(name)
        tag = _GROUP_TAGS.get(branches[0].kind, "and") if branches else "feature"
        attributes = outline.attributes[name]
        flags = [key for key in _FLAGS if attributes.get(key) is True]
        inner = [_attribute(key, each) for key, each in attributes.items() if key not in flags]
        changed += [] if all(_is_kept(*each) for each in attributes.items()) else [name]
        flags += ["mandatory"] if is_mandatory else []
        opening = " ".join([tag, *(f'{key}="true"' for key in flags), f'name="{names[name]}"'])
        if not (inner or branches):
            yield f"{margin}<{opening}/>\n"
            continue
        yield f"{margin}<{opening}>\n"
        yield from (f"{margin}\t{each}\n" for each in inner)
        children = [
            (depth + 1, each, branch.kind == "mandatory")
            for branch in branches or ()
            for each in branch.members
        ]
        pending.append(f"{margin}</{tag}>\n")
        pending += sorted(children, key=lambda child: -order[child[1]])
    warn_of(
        changed,
        f"{_NAME} cannot hold some attributes of {{}}: a list or a table becomes text, a control "
        "character is spelled out, and empty text is no value",
    )


def _attribute(key: str, value: Any) -> str:
    if isinstance(value, bool):
        kind, text = "boolean", str(value).lower()
    elif isinstance(value, int):
        kind, text = "long", spell_number(value)
    elif isinstance(value, float):
        kind, text = "double", str(value)
    elif not isinstance(value, str):
        kind, text = "string", json.dumps(value, ensure_ascii=False)
    elif key == "description" and value == value.strip():
        return f"<description>{_text(value)}</description>"
    else:
        kind, text = "string", value
    return f'<attribute name="{_text(key)}" type="{kind}" unit="" value="{_text(text)}"/>'


def _is_kept(key: str, value: Any) -> bool:
    if isinstance(value, str):
        return bool(value) and not _NOT_IN_XML.search(key + value)
    return isinstance(value, int | float) and not _NOT_IN_XML.search(key)


def _text(text: str) -> str:
    return _NOT_IN_XML.sub(lambda found: escape(found[0]), text).translate(_ESCAPES)
