"""Which entries of a folder are the user's files, and the order in which they are read."""

from __future__ import annotations

import re


def is_shown(name: str) -> bool:
    """False for hidden files, and for what archivers and file managers add."""
    return not name.startswith(".") and name not in ("__MACOSX", "Thumbs.db", "desktop.ini")


def reading_order(path: str) -> tuple[str, str]:
    """A sort key that puts 2 before 10."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(20), path), path
