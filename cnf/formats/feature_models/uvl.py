"""Reads a model in the Universal Variability Language, with those that it imports."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.entry import Entry
from cnf.errors import FileError, ParseError, printable, shorten
from cnf.formats.document import Document
from cnf.formats.feature_models.attributes import Attributes
from cnf.formats.feature_models.constraints import Constraints, offset_of, parts_of
from cnf.formats.feature_models.labels import label_in
from cnf.formats.feature_models.layout import Layout, Line
from cnf.formats.feature_models.sections import read_sections
from cnf.formats.feature_models.spans import SPAN, read_span
from cnf.formats.feature_models.tree import FeatureTree, Group
from cnf.formats.feature_models.values import is_same_value
from cnf.formats.input_files import note_input
from cnf.formats.reading import read_utf8
from cnf.formats.unused import Unused
from cnf.sentence import Not, Symbol
from cnf.support.file_system import files
from cnf.support.progress import tracked
from cnf.text.names import spell_name

if TYPE_CHECKING:
    from lark import Token, Tree

_GROUPS = ("mandatory", "optional", "or", "alternative")
_PLAIN_FEATURE = re.compile(r'(?:([^\W\d]\w*)|"([^".\n]+)")\s*(\{abstract(?: true)?\})?')
_TYPES = ("Integer", "Real", "String")
_DEEPEST_IMPORT = 30
_MOST_IMPORTS = 2000  # a few files that import each other twice over could stand for millions
_MOST_ERRORS = 100


class _Import(NamedTuple):
    path: str
    line: Line


class _Model:
    """What the files of one model share."""

    def __init__(self, file: str) -> None:
        self.tree = FeatureTree()
        self.folder = files().resolved(os.path.dirname(file)) if files().is_file(file) else None
        self.errors: list[ParseError] = []
        self.unused: dict[str, Unused] = {}  # by file
        self.empty_sums: list[tuple[str, ParseError]] = []  # as in Constraints
        self.open_files = [files().resolved(file)]
        self.imports = 0

    def attempt(self, read: Callable[..., object], *arguments: Any) -> None:
        try:
            read(*arguments)
        except ParseError as error:
            self.errors.append(error)
            if len(self.errors) >= _MOST_ERRORS:
                raise

    def review_empty_sums(self) -> list[str]:
        """Adds the errors, and returns the warnings. Call it once every file is read."""
        features, warnings = self.tree.features.values(), []
        known = {key for each in features for key in each.attributes} if self.empty_sums else ()
        for attribute, error in self.empty_sums:
            if attribute in known:
                warnings.append(
                    f"{printable(error.file)}:{error.line}: the sum of {shorten(attribute)} is 0: "
                    "it covers only this file's tree, where no feature has that attribute"
                )
            else:
                self.errors.append(error)
        return warnings


def read_document(data: bytes, file: str) -> Document:
    model, ambiguities = _Model(file), []
    try:
        _File(model, data, file, "").read(None)
        ambiguities = model.review_empty_sums()
    except ParseError as error:
        if error not in model.errors:
            model.errors.append(error)
    if model.errors:
        raise ParseError.together(model.errors)
    for unused in model.unused.values():
        unused.warn()
    return model.tree.document(ambiguities)


class _File:
    """Reads one file. An error in the tree's structure stops it, and others are collected."""

    def __init__(self, model: _Model, data: bytes, file: str, prefix: str) -> None:
        self._model, self._prefix = model, prefix
        self._layout = Layout(data.decode(), file, model.unused.setdefault(file, Unused(file)))
        self._imports: dict[str, _Import] = {}
        self._attached: set[str] = set()
        self._own: dict[str, Symbol] = {}
        self._inline: list[tuple[Tree[Any], Line, str]] = []

    def read(self, group: Group | None) -> Symbol:
        """Returns its root, which has become a member of `group`."""
        layout, model, sections = self._layout, self._model, read_sections(self._layout)
        for line in sections["imports"]:
            self._import(line)
        features, earlier = model.tree.features, len(model.tree.features)
        root = self._tree(sections["features"], group)
        for alias, (_, line) in self._imports.items():
            if alias not in self._attached:
                layout.unused.add(
                    line.number,
                    f"the import {shorten(alias)}",
                    "its root is not in the tree, so it is left out with its constraints",
                )
        if earlier:  # This file's tree is what has been added since.
            features = dict([*islice(reversed(features.items()), len(features) - earlier)][::-1])
        unattached, entries = self._imports.keys() - self._attached, model.tree.constraints
        constraints = Constraints(layout, features, self._prefix, self._own, unattached)

        def add(label: str, line: Line, node: Tree[Any] | None = None) -> None:
            sentence = constraints.read(line) if node is None else constraints.of_tree(node, line)
            entries.append(Entry(sentence, label, layout.source(line)))

        for node, line, name in self._inline:
            model.attempt(add, f"{name}.constraint", line, node)
        for number, line in enumerate(tracked(sections["constraints"], "reading constraints"), 1):
            label = label_in(layout.comment_above(line)) or f"constraint-{number}"
            model.attempt(add, self._prefix + label, line)
        model.empty_sums += constraints.empty_sums
        return root

    def _import(self, line: Line) -> None:
        layout, folder = self._layout, self._model.folder
        target, *alias = map(parts_of, layout.parse(line, "import_line").children)
        path = os.path.join(os.path.dirname(layout.file), *target) + ".uvl"
        name = ".".join(alias[0] if alias else target)
        if folder is None:
            raise layout.error("a model with imports must be read from its file", line)
        if not files().resolved(path).startswith(os.path.join(folder, "")):
            raise layout.error(f"{shorten(path, 200)} is not below the model's folder", line)
        if not files().is_file(path):
            reason = "" if files().is_real else ": the server has only what its FILE imports"
            raise layout.error(f"there is no file {shorten(path, 200)} to import{reason}", line)
        if files().resolved(path) in self._model.open_files:
            raise layout.error(f"the imports form a cycle through {shorten(path, 200)}", line)
        if name in self._imports:
            raise layout.error(f"two imports are called {shorten(name)}", line)
        note_input(path)  # An import that the tree does not attach is never read.
        self._imports[name] = _Import(path, line)

    def _tree(self, lines: list[Line], top: Group | None) -> Symbol:
        layout = self._layout
        root = self._feature(lines[0], top)
        above: list[tuple[Line, Symbol | Group]] = [(lines[0], root)]
        for line in tracked(lines[1:], "reading features"):
            indent = line.indent
            while above and above[-1][0].indent >= line.indent:
                indent = self._closed(*above.pop())
            if not above:
                raise layout.error("a model has one root: indent this under it", line)
            if indent != line.indent:
                raise layout.error("this is indented like none of the lines above it", line)
            owner = above[-1][1]
            above.append(
                (
                    line,
                    self._feature(line, owner)
                    if isinstance(owner, Group)
                    else self._group(line, owner),
                )
            )
        for each in above:
            self._closed(*each)
        return root

    def _closed(self, line: Line, item: Symbol | Group) -> int:
        if isinstance(item, Group) and not item.members:
            raise self._layout.error("this group has no features indented under it", line)
        return line.indent

    def _group(self, line: Line, parent: Symbol) -> Group:
        tree, source = self._model.tree, self._layout.source(line)
        if line.text in _GROUPS:
            return tree.add_group(parent, line.text, source)
        if not SPAN.fullmatch(line.text):
            raise self._layout.error(
                f"under a feature comes a group: {', '.join(_GROUPS)} or [n..m]", line
            )
        fewest, most = read_span(line.text, self._layout, line)
        return tree.add_group(parent, "".join(line.text.split()), source, fewest, most)

    def _feature(self, line: Line, group: Group | None) -> Symbol:
        layout, tree = self._layout, self._model.tree
        if line.text in _GROUPS or SPAN.fullmatch(line.text):
            raise layout.error("a group stands under a feature, and not under a group", line)
        reader = Attributes(layout, line)
        if plain := _PLAIN_FEATURE.fullmatch(line.text):
            parts, attributes = [plain[1] or plain[2]], {"abstract": True} if plain[3] else {}
        else:
            parts, attributes = self._declared(line, reader, group)
        name = self._prefix + ".".join(parts)
        if name in tree.features:
            first = printable(str(tree.features[name].source))
            raise layout.error(
                f"the feature {shorten(spell_name(name))} is already at {first}", line
            )
        self._inline += [(node, line, name) for node in reader.constraints]
        if len(parts) > 1:
            root = self._attach(parts, line, group)
            feature = tree.features[name]
            for key, value in attributes.items():
                if not is_same_value(feature.attributes.get(key, value), value):
                    layout.unused.add(
                        line.number,
                        f"the imported value of {shorten(name)}.{shorten(key)}",
                        "this line replaces it, except in the imported file's own constraints",
                    )
            tree.features[name] = feature._replace(attributes={**feature.attributes, **attributes})
            return root
        symbol = self._own[parts[0]] = tree.add_feature(
            name, group, layout.source(line), attributes
        )
        return symbol

    def _declared(
        self, line: Line, reader: Attributes, group: Group | None
    ) -> tuple[list[str], dict[str, Any]]:
        layout, errors = self._layout, self._model.errors
        children: list[Any] = layout.parse(line, "feature_line").children
        *kinds, reference = (each for each in children if getattr(each, "data", "") == "reference")
        parts = parts_of(reference)
        shown = shorten(spell_name(".".join(parts)))
        if any("." in part for part in parts):
            raise layout.error("a feature's name cannot have a dot", line, offset_of(reference))
        if kinds and (kind := ".".join(map(str, kinds[0].children))) != "Boolean":
            if kind not in _TYPES:
                raise layout.error("a name with a space goes in double quotes", line)
            errors.append(
                layout.error(f"the {kind} feature {shown} is beyond propositional logic", line)
            )
        for span in (each for each in children if isinstance(each, str)):
            self._model.attempt(self._cardinality, span, ".".join(parts), line, group)
        has_attributes = getattr(children[-1], "data", "") == "attributes"
        return parts, reader.read(children[-1]) if has_attributes else {}

    def _cardinality(self, span: Token, name: str, line: Line, group: Group | None) -> None:
        """The group says whether a feature is on, and its cardinality how many instances it has."""
        layout, shown = self._layout, shorten(spell_name(name))
        fewest, most = read_span(span, layout, line, span.start_pos or 0)
        if most is None or most > 1:
            raise layout.error(
                f"the cardinality of the feature {shown} is beyond propositional logic: only an "
                "upper bound of 0 or 1 is read",
                line,
            )
        is_required = group is None or group.kind == "mandatory"
        if not most:
            if is_required:
                raise layout.error(f"{shown} is mandatory, but its cardinality is 0", line)
            name = self._prefix + name
            self._model.tree.constraints.append(
                Entry(Not(Symbol(name)), f"{name}.cardinality", layout.source(line))
            )
        elif is_required and not fewest:
            layout.unused.add(
                line.number,
                f"the lower bound 0 of {shown}",
                "the feature is mandatory; if it may be absent, put it in an optional group",
            )

    def _attach(self, parts: list[str], line: Line, group: Group | None) -> Symbol:
        layout, model, alias = self._layout, self._model, ".".join(parts[:-1])
        if alias not in self._imports:
            raise layout.error(f"nothing is imported as {shorten(alias)}", line)
        model.imports += 1
        if len(model.open_files) > _DEEPEST_IMPORT or model.imports > _MOST_IMPORTS:
            raise layout.error(
                f"a model has at most {_MOST_IMPORTS:,} imports, {_DEEPEST_IMPORT} deep", line
            )
        path, import_line = self._imports[alias]
        try:
            data = read_utf8(files().source(path))
        except FileError as error:
            raise layout.error(str(error), import_line) from None
        model.open_files.append(files().resolved(path))
        root = (
            None
            if alias in self._attached
            else _File(model, data, path, f"{self._prefix}{alias}.").read(group)
        )
        model.open_files.pop()
        self._attached.add(alias)
        if root is None or root.name != self._prefix + ".".join(parts):
            raise layout.error(f"only the root of {shorten(alias)} can stand in this tree", line)
        return root
