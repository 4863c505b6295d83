"""Divides the lines of a UVL file among its sections."""

from __future__ import annotations

import re

from cnf.errors import shorten
from cnf.formats.feature_models.layout import Layout, Line

_SECTIONS = ["namespace", "include", "imports", "features", "constraints"]
_NAMESPACE = re.compile(r'namespace\s*(?:(?:"[^"\n]*"|[^\s"])+\s*)?')
# The names with "-level" are those of UVL's earlier versions.
_LANGUAGE_LEVEL = re.compile(
    r"(?:Boolean|Arithmetic|Type|(?:SAT|SMT|TYPE)-level)(?:\s*\.\s*(?:\*|group-cardinality"
    r"|feature-cardinality|aggregate-function|string-constraints|numeric-constraints))?",
    re.IGNORECASE,
)


def read_sections(layout: Layout) -> dict[str, list[Line]]:
    """The namespace and the language levels have no logical meaning, so they are only checked."""
    sections = {name: list[Line]() for name in _SECTIONS}
    lines, current = layout.lines, -1
    for line in lines:
        word = line.text.split(None, 1)[0] if line.indent <= lines[0].indent else ""
        if word == "namespace" or (word in sections and word == line.text):
            if _SECTIONS.index(word) <= current:
                raise layout.error(
                    f"the sections come once each, in this order: {', '.join(_SECTIONS)}", line
                )
            current = _SECTIONS.index(word)
            if word == "namespace" and (rest := _NAMESPACE.sub("", line.text, count=1)):
                layout.unused.add(
                    line.number, f'the text "{shorten(rest, 30)}"', "a namespace is one name"
                )
        elif current < 1 or (word and _SECTIONS[current] != "constraints"):
            raise layout.error(
                f"UVL has these sections, with the rest indented: {', '.join(_SECTIONS)}", line
            )
        else:
            sections[_SECTIONS[current]].append(line)
    if not sections["features"]:
        raise layout.error("this model has no features", lines[0] if lines else Line(1, 0, 0, ""))
    for line in sections["include"]:
        if not _LANGUAGE_LEVEL.fullmatch(line.text):
            layout.unused.add(
                line.number,
                f'the line "{shorten(line.text, 30)}"',
                "include lists language levels, such as Boolean.*; other files go under imports",
            )
    return sections
