"""The files of a folder that is given in place of a file."""

from __future__ import annotations

import os

from cnf.formats.folder_entries import is_shown, reading_order
from cnf.formats.reading import Readable


def files_in(source: Readable) -> list[str] | None:
    """The files at any depth, with 2 before 10, or None if it is not a folder.

    Hidden files and what archivers add are left out. A folder that cannot be listed stands for
    itself, so that reading it gives an error.
    """
    if not isinstance(source, str) or not os.path.isdir(source):
        return None
    found: list[str] = []
    errors: list[OSError] = []
    for folder, inner, names in os.walk(source, onerror=errors.append):
        inner[:] = filter(is_shown, inner)
        found += (os.path.join(folder, name) for name in filter(is_shown, names))
    found += (error.filename for error in errors)
    return sorted(found, key=reading_order)
