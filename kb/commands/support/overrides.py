"""The values of `--let`, and the reading of files with them."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cnf.errors import ArgumentError, shorten
from cnf.formats.document import Document
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formats.review import review
from cnf.formats.table import load_document, load_formula
from cnf.formula import Formula
from cnf.grounding import Scope
from cnf.parsing.signs import masked


class Overrides:
    """A name that no file has is an error, or a typo would leave the file's own value in force."""

    def __init__(self, pairs: Sequence[str] = ()) -> None:
        self._values: dict[str, str] = {}
        self._seen: set[str] | None = None  # within `shared`, the names that the files define
        for pair in pairs:
            name, _, text = (part.strip() for part in pair.partition("="))
            if not (name.isidentifier() and text):
                raise ArgumentError(f"--let takes NAME=VALUE, as in N=8, and not {shorten(pair)}")
            if name in self._values:
                raise ArgumentError(f"--let gives {shorten(name)} twice")
            self._values[name] = text

    def __bool__(self) -> bool:
        return bool(self._values)

    @contextmanager
    def shared(self) -> Iterator[None]:
        """For reading any number of files, each of which may have only some of the names."""
        if self._seen is not None:
            yield
            return
        self._seen = seen = set[str]()
        try:
            yield
        finally:
            self._seen = None
        if unused := self._values.keys() - seen:
            name = shorten(min(unused))
            known = f", only {shorten(', '.join(sorted(seen)))}" if seen else ""
            raise ArgumentError(f"--let {name}: no file that is read defines {name}{known}")

    def document(
        self, source: Readable, may_be_empty: bool = False, scope: Scope | None = None
    ) -> Document:
        values = self._values
        if values and self._seen is not None:
            data, file = read_utf8(source), name_of(source)
            declared = _declared(data.decode())
            values = {name: value for name, value in values.items() if name in declared}
            self._seen |= declared
            source = io.BytesIO(data)  # Standard input cannot be read twice.
            source.name = file
        return load_document(source, may_be_empty=may_be_empty, let=values, scope=scope)

    def formula(self, source: Readable) -> Formula:
        if not self:
            return load_formula(source)
        document = self.document(source)
        review(document)
        return document.formula()


def _declared(text: str) -> set[str]:
    lines = (masked(line) for line in text.splitlines() if "let" in line)
    return {name for line in lines for name in re.findall(r"\blet\s+(\w+)\s*=(?![=>])", line)}
