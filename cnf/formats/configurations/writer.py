"""Configurations in the formats that the readers beside this file take."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape as escape_markup
from itertools import chain, islice

from cnf.errors import ArgumentError, escape, excerpt, printable, shorten
from cnf.formats.reading import file_error, name_of
from cnf.formats.writing import Writable, format_suffix, write_text
from cnf.text.names import quote

Model = Mapping[str, bool]

FORMATS = ("csv", "tsv", "json", "jsonl", "xml", "config")
FORMAT_OF_SUFFIX = {f".{each}": each for each in FORMATS} | {".ndjson": "jsonl"}
ONE_A_FILE = ("xml", "config")
MOST_FILES = 10_000

# A spreadsheet would run these as formulas, or turn them into numbers, dates or truth values.
_NOT_KEPT_AS_TEXT = re.compile(r"(?i)\W|[\d\W_e]*$|(?:true|false)$|sep=|.*;\s*[-=+@]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_configurations(
    models: Iterable[Model],
    names: Iterable[str] | None,
    target: Writable,
    format: str | None = None,
) -> None:
    """Write models in a format that `read_configurations` reads.

    Args:
        models: Mappings from names to values, as from `kb.sample` or `kb.models`.
        names: The symbols to write, in order. None takes those of the first model, and then no
            later model may have others.
        target: A path or an open file. XML and `.config` hold one configuration a file, so
            several need a folder: a path without a suffix, which is new or empty.
        format: "csv", "tsv", "json", "jsonl", "xml" (FeatureIDE's) or "config". By default the
            suffix of `target` decides.

    Raises:
        ArgumentError: The format is unknown, or cannot hold these models or one of the names.
        FileError: The target cannot be written.

    Examples:
        >>> import sys
        >>> write_configurations([{"Towbar": True, "Petrol": False}], None, sys.stdout, "csv")
        Towbar,Petrol
        1,0
    """
    form = format or FORMAT_OF_SUFFIX.get(format_suffix(target))
    if form is None:
        suffixes = ", ".join(f".{each}" for each in FORMATS)
        raise ArgumentError(f"give a format, or a file whose name ends in one of {suffixes}")
    if isinstance(target, str | os.PathLike) and form in ONE_A_FILE and is_folder(name_of(target)):
        _write_folder(models, None if names is None else list(names), name_of(target), form)
    else:
        write_text(target, (line + "\n" for line in configuration_lines(models, names, form)))


def is_folder(path: str) -> bool:
    """Whether the path is a folder, or is new and has no suffix."""
    is_named = format_suffix(path) or os.path.basename(path) == ".config"
    return os.path.isdir(path) or path.endswith(os.sep) or not (is_named or os.path.exists(path))


def configuration_lines(
    models: Iterable[Model], names: Iterable[str] | None, format: str
) -> Iterator[str]:
    """The lines of one file, without their line feeds. Models are taken as they are needed."""
    if format not in FORMATS:
        raise ArgumentError(f"the format is one of {', '.join(FORMATS)}, not {excerpt(format)}")
    if isinstance(models, Mapping):
        models = [models]
    rest = iter(models)
    first = list(islice(rest, 2 if format in ONE_A_FILE else 1))
    if names is None:
        listed, rest = list(first[0] if first else ()), _within(first[0] if first else {}, rest)
    else:
        listed = list(names)
    if format in ONE_A_FILE:
        if len(first) != 1:
            raise ArgumentError(
                f"a .{format} file holds exactly one configuration: write to a folder, or use csv"
            )
        return (_xml if format == "xml" else _config)(first[0], listed)
    if format in ("csv", "tsv"):
        if not (first or listed):
            return iter(())
        return _table(chain(first, rest), listed, "," if format == "csv" else "\t")
    objects = (
        json.dumps({name: bool(each[name]) for name in listed if name in each})
        for each in chain(first, rest)
    )
    return objects if format == "jsonl" else json_array(objects)


def _within(first: Model, models: Iterable[Model]) -> Iterator[Model]:
    for model in models:
        if extra := model.keys() - first.keys():
            raise ArgumentError(f"the first model lacks {shorten(min(extra))}: give the names")
        yield model


def check_folder(folder: str) -> None:
    """Files of an earlier run would pass for part of this one, so the folder must be empty."""
    try:
        is_used = os.path.exists(folder) and os.listdir(folder)
    except OSError as error:
        raise file_error("write", folder, error) from error
    if is_used:
        raise ArgumentError(f"the folder {printable(folder)} is not empty: write to a new one")


def probe_of(folder: str) -> str:
    """A path that can be written if the folder can be filled."""
    return os.path.join(folder, "1") if os.path.isdir(folder) else folder.rstrip(os.sep)


def _write_folder(models: Iterable[Model], names: list[str] | None, folder: str, form: str) -> None:
    check_folder(folder)
    listed = list(islice(models, MOST_FILES + 1))
    if len(listed) > MOST_FILES:
        raise ArgumentError(f"that would be more than {MOST_FILES:,} files: use csv")
    files = [list(configuration_lines([model], names, form)) for model in listed]
    try:
        if not os.path.isdir(folder):
            os.mkdir(folder)
    except OSError as error:
        raise file_error("write", folder, error) from error
    for number, lines in enumerate(files, 1):
        write_text(os.path.join(folder, f"{number:05}.{form}"), (line + "\n" for line in lines))


def _table(models: Iterable[Model], names: Sequence[str], separator: str) -> Iterator[str]:
    if not names:
        raise ArgumentError("a table needs at least one symbol")
    yield separator.join(map(_heading, names))
    for model in models:
        cells = [("1" if model[name] else "0") if name in model else "" for name in names]
        yield separator.join(cells if any(cells) else ["?", *cells[1:]])


def _heading(name: str) -> str:
    """A name that would not survive in a spreadsheet gets the quotes of a sentence."""
    if _NOT_KEPT_AS_TEXT.match(name) or name != name.strip() or not name.isprintable():
        name = quote(name).replace(";", escape(";"))
    return '"' + name.replace('"', '""') + '"' if re.search(r'[",;|]', name) else name


def json_array(objects: Iterator[str]) -> Iterator[str]:
    yield "["
    previous = next(objects, None)
    for each in objects:
        yield f"  {previous},"
        previous = each
    if previous is not None:
        yield f"  {previous}"
    yield "]"


def _xml(model: Model, names: Sequence[str]) -> Iterator[str]:
    if refused := next(filter(_NOT_IN_XML.search, names), None):
        raise ArgumentError(f"XML cannot hold the name {shorten(quote(refused))}: use csv or json")
    yield '<?xml version="1.0" encoding="UTF-8" standalone="no"?>'
    yield "<configuration>"
    for name in filter(model.__contains__, names):
        text = "".join(c if c.isprintable() else f"&#{ord(c)};" for c in escape_markup(name))
        yield f'\t<feature manual="{"selected" if model[name] else "unselected"}" name="{text}"/>'
    yield "</configuration>"


def _config(model: Model, names: Sequence[str]) -> Iterator[str]:
    for name in filter(model.get, names):
        is_bare = name.isprintable() and re.fullmatch(r'\w[^\s"=]*', name)
        yield name if is_bare else quote(name)
