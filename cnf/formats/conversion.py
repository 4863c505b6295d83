"""A document in a format of the user's choice, with a warning for each part that is lost."""

from __future__ import annotations

from collections.abc import Iterator

from cnf.errors import ArgumentError, printable, warn_about
from cnf.formats.document import Document
from cnf.formats.feature_models.outline import listed, own_label
from cnf.formats.table import FORMATS, Format, written_lines
from cnf.formats.writing import format_suffix


def target_format(path: str, name: str | None) -> Format:
    """The format with this name, which is a suffix without its dot, or else the path's."""
    known = {suffix[1:]: each for each in FORMATS if each.write for suffix in each.suffixes}
    if found := known.get(format_suffix(path)[1:] if name is None else name.lower().lstrip(".")):
        return found
    if name is not None:
        fault = f"{printable(name)} is no format that can be written"
    elif path == "-":
        fault = "standard output needs a format"
    else:
        fault = f"the suffix of {printable(path)} is of no format that can be written"
    raise ArgumentError(f"{fault}: give --to with one of {', '.join(sorted(known))}")


def converted_lines(document: Document, target: Format, file: str, plain: bool) -> Iterator[str]:
    """`file` names the output in the warnings."""
    if plain and target.write_plain:
        target = target._replace(write=target.write_plain, keeps_labels=False)
    elif plain:
        warn_about(file, "--plain changes only DIMACS and OPB")
    lines = written_lines(document, target, file)
    for loss in _losses(document, target):
        warn_about(file, loss)
    return lines


def _losses(document: Document, target: Format) -> Iterator[str]:
    if document.features and not target.keeps_tree:
        keys = {key: None for each in document.features.values() for key in each.attributes}
        attributes = f" and the attributes ({listed(list(keys))})" if keys else ""
        yield f"only UVL and FeatureIDE's XML keep the tree{attributes}; its rules are written"
    labels = [] if target.keeps_labels else [*filter(None, map(own_label, document.all_entries()))]
    if labels:
        yield f"the labels ({listed(labels)}) are left out"
    if (document.schemas or document.lets) and not target.read_in_scope:
        yield "only .kb keeps let and the schemas; their instances are written"
