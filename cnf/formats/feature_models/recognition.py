"""Tells a feature model by its content, without importing its reader."""

from __future__ import annotations

import re

_GAP = rb"(?:\s|//[^\r\n]*(?![^\r\n])|/\*(?:[^*]|\*(?!/))*\*/)*"
_LINE_END = rb"[ \t\f]*(?://[^\r\n]*|/\*[^\r\n]*)?(?:[\r\n]|\Z)"
_BLOCK_COMMENT = rb"/\*(?:[^*]|\*(?!/))*\*/"
_NAMESPACE = (
    rb"namespace(?:[ \t]|" + _BLOCK_COMMENT + rb")+(?:[\w.\x80-\xff]|\x22[^\x22\r\n]*\x22)+"
)
_FIRST_SECTION = rb"(?:" + _NAMESPACE + rb"|(include|imports|features|constraints))" + _LINE_END
_TREE = (
    rb"(?:(?<![^\r\n])|\*/)[ \t\f]*features(?="
    + _LINE_END
    + b")"
    + _GAP
    + rb"(?:(?<=[ \t])|(?<=\*/))[\w\x22\x80-\xff]"
)
_GROUP = (
    rb"[\r\n][ \t]+(?:mandatory|optional|alternative"
    rb"|or)[ \t]*[\r\n]+[ \t]+[\w\x22]+[ \t]*(?:[\r\n{]|\Z)"
)
_XML = (
    rb"(?s)\s*(?:<\?.*?\?>\s*)?(?:<!--(?:[^-]|-(?!->))*-->\s*|<\?[^>]*>\s*)*"
    rb"<(?:!DOCTYPE\s+)?(?:featureModel|extendedFeatureModel)\b"
)
_BYTES_EXAMINED = 200_000


def looks_like_uvl(data: bytes, file: str) -> bool:
    """`features` alone on a line is also a sentence, but then nothing is indented under it."""
    start = data[:_BYTES_EXAMINED]
    is_meant = ".uvl" in file.lower()[-8:] or re.match(rb"(?i)\s*features?:?" + _LINE_END, start)
    if is_meant and re.search(_GROUP, start):
        return True
    if b"features" not in start and b"namespace" not in start:
        return False
    first = re.match(_GAP + _FIRST_SECTION, start)
    return bool(first and (not first[1] or re.search(_TREE, start)))


def looks_like_featureide(data: bytes, _: str) -> bool:
    start = data[:_BYTES_EXAMINED]
    return b"eatureModel" in start and bool(re.match(_XML, start))
