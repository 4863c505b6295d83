"""Tells OPB from other formats. It is apart from the reader, to keep start-up short."""

from __future__ import annotations

import re

from cnf.formats.writing import format_suffix

_COMMENTS = rb"(?:\s*\*[^\r\n]*(?![^\r\n]))*\s*"
# None of these can start a sentence, though `min: a;` and `a <= 1;` can.
_FIRST_STATEMENT = (
    rb"(?:(?i:min|max) ?:\s*)?(?:\+ ?[0-9]+[ \t*]+~?[A-Za-z_]|-?[0-9]+[ \t*]+~?x[0-9])[^;,]*;"
    rb"|soft:[\s0-9]*;" + _COMMENTS + rb"\[[0-9]+\]"
    rb"|(?:(?i:min|max) ?:[-+~*\w\s]*;" + _COMMENTS + rb")?[-+~\w][-+~*\w \t]*>= *[-+]?[0-9]+\s*;"
)
# Earlier releases saved sentences under any suffix, and never wrote one of these.
_ANY_SIGN = rb'(?m)^[ \t]*\*|^[^"#\n]*(?:;|[<>=] *[-+]?[0-9])'


def looks_like_opb(data: bytes, file: str) -> bool:
    if format_suffix(file) in (".opb", ".wbo", ".pb"):
        return re.search(_ANY_SIGN, data) is not None
    if b";" not in data and b"#variable" not in data[:4000]:
        return False
    comments = found[0] if (found := re.match(_COMMENTS, data)) else b""
    return b"#variable" in comments or bool(re.compile(_FIRST_STATEMENT).match(data, len(comments)))
