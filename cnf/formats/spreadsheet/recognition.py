"""Tells a table from other formats. It is apart from the reader, to keep start-up short."""

from __future__ import annotations

import re

from cnf.formats.writing import format_suffix

_HEADING_CELL = r'(?:"[\w .-]*"|[\w .-]*)'


def looks_like_table(data: bytes, file: str) -> bool:
    """By its suffix, or by a header, which no file of sentences could start with."""
    if format_suffix(file) in (".csv", ".tsv") or re.match(rb'(?i)"?sep=[^>=]', data):
        return True
    return any(map(_is_header, data[:1000].decode(errors="ignore").splitlines()[:5]))


def _is_header(line: str) -> bool:
    if "; " in line or not re.fullmatch(rf"{_HEADING_CELL}(?:[\t;,]{_HEADING_CELL})+", line):
        return False
    from cnf.formats.spreadsheet.columns import role_of

    roles = [role_of(cell.strip('"')) for cell in re.split("[\t;,]", line)]
    return "rule" in roles and ("label" in roles or "comment" in roles)
