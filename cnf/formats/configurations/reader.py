"""Tells the format of a file of configurations, and calls its reader."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from cnf.errors import ArgumentError, ArgumentTypeError, EntailError, ParseError, excerpt
from cnf.formats.configurations.configuration import Configuration, Symbols
from cnf.formats.configurations.featureide import read_xml
from cnf.formats.configurations.json_values import read_json
from cnf.formats.configurations.lists import read_plain
from cnf.formats.configurations.tables import read_table
from cnf.formats.configurations.writer import FORMAT_OF_SUFFIX
from cnf.formats.feature_models.recognition import looks_like_featureide
from cnf.formats.folder_entries import is_shown, reading_order
from cnf.formats.reading import Readable, file_error, name_of, read_utf8
from cnf.formats.unused import Unused
from cnf.formats.writing import format_suffix


def read_configurations(
    source: Readable, names: Iterable[str], *, empty: str | None = None, ignore: Iterable[str] = ()
) -> Iterator[Configuration]:
    """Read orders or products from a table, JSON, FeatureIDE's XML or a list of names.

    A fault in one configuration, such as an unknown name, is its `error` and spoils no other.

    Args:
        source: A path, an open file, or a folder of such files.
        names: The symbols that may be chosen, usually `kb.symbols`.
        empty: What an empty cell of a table means: "open" (no choice) or "off". The default is
            "open", with a warning if the table has only ticks and empty cells.
        ignore: The headings of the columns of a table that hold no choices, such as "Paid".

    Returns:
        The configurations, in the order of the file.

    Raises:
        FileError: The file cannot be read.
        ParseError: It holds no configuration, or has a fault that concerns them all, such as a
            misspelt heading.
        ArgumentError: `empty` has another value.

    Examples:
        >>> import io
        >>> table = io.StringIO("order;Towbar;Petrol\\nA1;yes;no\\nA2;;yes")
        >>> [each.choices for each in read_configurations(table, ["Towbar", "Petrol"])]
        [{'Towbar': True, 'Petrol': False}, {'Petrol': True}]
    """
    if empty not in (None, "open", "off"):
        raise ArgumentError(f"empty is 'open' or 'off', not {excerpt(empty)}")
    if isinstance(names, str):
        raise ArgumentTypeError("names is a list of symbols, such as kb.symbols, not one string")
    symbols, file = Symbols(names, [ignore] if isinstance(ignore, str) else ignore), name_of(source)
    if isinstance(source, str | os.PathLike) and os.path.isdir(source):
        found = _read_folder(file, symbols, empty)
    else:
        found = _read(read_utf8(source), file, symbols, empty)
    if not found:
        raise ParseError("there is no configuration in it", file)
    return iter(found)


def files_of_folder(folder: str) -> Iterator[tuple[str, str | None]]:
    """Each file at any depth, with 2 before 10, and the reason to skip it if there is one.

    A folder that cannot be listed stands for itself, so that reading it gives an error.
    """
    try:
        names = _listed(folder)
    except EntailError:
        yield folder, None
        return
    for name in names:
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            yield from () if os.path.islink(path) else files_of_folder(path)
        elif _format(path) is None:
            yield path, "it is not named as a file of configurations is"
        else:
            yield path, "it is a feature model" if _is_feature_model(path) else None


def _listed(folder: str) -> list[str]:
    try:
        names = [name for name in os.listdir(folder) if is_shown(name) or name == ".config"]
    except OSError as error:
        raise file_error("read", folder, error) from error
    return sorted(names, key=reading_order)


def _is_feature_model(file: str) -> bool:
    try:
        return looks_like_featureide(read_utf8(file), file)
    except EntailError:
        return False  # Reading it as configurations reports the error.


def _read_folder(folder: str, symbols: Symbols, empty: str | None) -> list[Configuration]:
    found, unused = [], Unused(folder)
    for path, why_skipped in files_of_folder(folder):
        if why_skipped:
            unused.add(None, os.path.relpath(path, folder), why_skipped)
        elif os.path.isdir(path):
            _listed(path)  # raises the reason that it cannot be listed
        else:
            found += _read(read_utf8(path), path, symbols, empty)
    unused.warn()
    return found


def _format(file: str) -> str | None:
    suffix = ".config" if os.path.basename(file) == ".config" else format_suffix(file)
    return (FORMAT_OF_SUFFIX | {".econfig": "xml", ".conf": "config"}).get(suffix)


def _read(data: bytes, file: str, symbols: Symbols, empty: str | None) -> list[Configuration]:
    text, form = re.sub(r"\r\n?", "\n", data.decode()), _format(file)
    if re.match(r"\s*<[?!\w]", text):
        return read_xml(data, file, symbols)
    if form in ("json", "jsonl") or re.match(r"\s*[\[{]", text):
        return read_json(text, file, symbols)
    if form not in ("csv", "tsv"):
        found = read_plain(text, file, symbols, is_config=form == "config")
        if found is not None:
            return found
    return read_table(text, file, symbols, empty)
