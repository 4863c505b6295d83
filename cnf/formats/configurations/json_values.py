"""Configurations in JSON: objects from names to values, and lists of the names that are on."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from cnf.entry import Source
from cnf.errors import ParseError, shorten
from cnf.formats.configurations.configuration import Configuration, Symbols, spoil
from cnf.formats.configurations.values import heads_ids, is_value
from cnf.formats.unused import Unused

_SEVERAL = ("models", "configurations", "orders", "samples", "tests")
_ONE = ("choices", "features", "options", "selected", "configuration", "model")
_START = re.compile(r"\S")
_Json = object  # An object is a tuple of its pairs, which keeps a name that is given twice.


def read_json(text: str, file: str, symbols: Symbols) -> list[Configuration]:
    reader, documents = _Reader(file, symbols), list(_documents(text, file))
    found = [
        each
        for line, value in documents
        for each in reader.several(value, line, is_alone=len(documents) == 1)
    ]
    for number, each in enumerate(found, 1):
        each.label = each.label or (f"configuration {number}" if found[1:] else file)
    reader.unused.warn()
    return found


def _documents(text: str, file: str) -> Iterator[tuple[int, _Json | ParseError]]:
    """Each value with its line. In JSON lines, a broken line spoils only itself."""
    decoder = json.JSONDecoder(object_pairs_hook=tuple, parse_int=str, parse_float=str)
    at, line, is_lines = 0, 1, False
    while following := _START.search(text, at):
        start = following.start()
        line += text.count("\n", at, start)
        try:
            value, at = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            message = f"this JSON is broken: {error.msg[0].lower()}{error.msg[1:]}"
            excerpt = text.split("\n")[error.lineno - 1]
            value = ParseError(message, file, error.lineno, error.colno, excerpt)
            if not is_lines:
                raise value from None
            at = text.find("\n", start) % (len(text) + 1)
        except RecursionError:
            raise ParseError("this JSON is nested too deeply", file, line) from None
        yield line, value
        breaks = text.count("\n", start, at)
        line, is_lines = line + breaks, not breaks


class _Reader:
    def __init__(self, file: str, symbols: Symbols) -> None:
        self._file, self._symbols, self.unused = file, symbols, Unused(file)

    def several(self, value: _Json, line: int, is_alone: bool) -> Iterator[Configuration]:
        items: list[tuple[str, _Json]] = [("", value)]
        if isinstance(value, list) and any(isinstance(each, tuple | list) for each in value):
            is_pairs = all(self._pair(each) for each in value)
            items = [("", tuple(map(self._pair, value)))] if is_pairs else [("", v) for v in value]
        elif isinstance(value, tuple) and value:
            lists = [each for key, each in value if key in _SEVERAL and isinstance(each, list)]
            if lists:
                items = [("", each) for listed in lists for each in listed]
                self._report_beside(value, line)
            elif all(isinstance(each, tuple | list) and self._is_id(key) for key, each in value):
                items = list(value)
        elif value == [] and is_alone:
            items = []
        for label, item in items:
            found = Configuration(label, Source(self._file, line))
            self._fill(found, item, is_outer=True)
            yield found

    def _is_id(self, key: str) -> bool:
        return key not in _ONE and self._symbols.find(key) is None

    def _report_beside(self, pairs: tuple[tuple[str, _Json], ...], line: int) -> None:
        for key, value in pairs:
            if key not in _SEVERAL or not isinstance(value, list):
                self.unused.add(line, f"the field {shorten(key)}", "it is in no configuration")

    def _pair(self, item: _Json) -> tuple[str, _Json] | None:
        """A form's `{"name": ..., "value": ...}`."""
        if isinstance(item, tuple) and sorted(key for key, _ in item) == ["name", "value"]:
            fields = dict(item)
            if isinstance(fields["name"], str) and self._symbols.find("value") is None:
                return fields["name"], fields["value"]
        return None

    def _fill(self, found: Configuration, item: _Json, is_outer: bool) -> None:
        if isinstance(item, ParseError):
            spoil(found, item.message)
        elif isinstance(item, list) and all(isinstance(name, str) for name in item):
            found.lists_only_on = True
            for name in item:
                self._symbols.choose(found, self._symbols.exact(name), True)
        elif isinstance(item, tuple):
            plain = {key: value for key, value in item if value is True or value is False}
            if is_outer and len(plain) == len(item) and self._symbols.has_all(plain):
                found.choices = plain  # what the fields would give one by one
                return
            used = [self._field(found, key, value, is_outer) for key, value in item]
            if False in used and True not in used:
                spoil(found, "none of its fields is a symbol")
        else:
            spoil(found, "a configuration is an object of names and values, or a list of names")

    def _field(self, found: Configuration, key: str, value: _Json, is_outer: bool) -> bool | None:
        """Whether the field was used. None for the id."""
        symbols = self._symbols
        if value is None or isinstance(value, bool):
            symbols.choose(found, symbols.exact(key), value)
        elif is_outer and key in _ONE and isinstance(value, tuple | list):
            self._fill(found, value, is_outer=False)
        elif symbols.find(key) is not None:
            written = value if isinstance(value, str) else "..."
            symbols.choose_written(found, symbols.exact(key), written)
        elif isinstance(value, str) and heads_ids(key) and not found.label:
            found.label = value
            return None
        elif not heads_ids(key) and (
            (isinstance(value, str) and value and is_value(value)) or symbols.is_misspelt(key)
        ):
            symbols.choose(found, key, None)
        else:
            self.unused.add(found.source.line, f"the field {shorten(key)}", "it is no symbol")
            return False
        return True
