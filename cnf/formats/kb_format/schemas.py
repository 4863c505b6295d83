"""The `let` statements and schemas of one document, grounded in the order written."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from operator import itemgetter
from typing import Any

from cnf.entry import Entry, Instance, Source, ToldLet, ToldSchema
from cnf.errors import ArgumentError, shorten
from cnf.formats.document import Document, redefinition
from cnf.grounding import (
    IndexAudit,
    Let,
    Schema,
    Scope,
    as_value,
    index_text,
    read_schema,
    read_value,
    value_text,
)
from cnf.parsing.parser import normalize
from cnf.parsing.signs import Fault
from cnf.parsing.statements import Statement, indent_of
from cnf.text.names import QUOTED
from cnf.text.suggestions import closest

Overrides = Mapping[str, object]

_ARITHMETIC_COMMENT = (
    rf"(?m){QUOTED}|#.*|(?<=[\w)\]]) *(?P<sign>%|//) *(?:\d+|[^\W\d]\d*) *(?:$|[=<>!:,)\]+*-])"
)
_OUTSIDE_THE_LOOP = (
    "this is outside the schema before it, whose body is one sentence: join the two with &, or "
    "put this on a line of its own that is not indented"
)


def instance_label(label: str | None, bindings: tuple[tuple[str, Any], ...]) -> str | None:
    if label is None or not bindings:
        return label
    return f"{label}[{','.join([index_text(value) for _, value in bindings])}]"


def check_overrides(overrides: Overrides, defined: Mapping[str, object], file: str) -> None:
    for name in overrides:
        if name not in defined:
            close = closest(name, defined) or next(
                (each for each in defined if each.lower() == name.lower()), None
            )
            listed = f"it defines {shorten(', '.join(defined))}" if defined else "it has no let"
            remark = f"did you mean {shorten(close)}?" if close else listed
            raise ArgumentError(f"{shorten(file, 200)} does not define {shorten(name)}: {remark}")


def arithmetic_comment(statement: Statement, lines: Sequence[str]) -> str | None:
    """Advice if a comment on the statement's lines looks like the `% 2` or `// 2` of Python."""
    own = "\n".join(lines[statement.line - 1 : statement.line - 1 + len(statement.lines)])
    found = next(filter(itemgetter("sign"), re.finditer(_ARITHMETIC_COMMENT, own)), None)
    if found is None:
        return None
    word = "mod" if found["sign"] == "%" else "div"
    return f"{found['sign']} starts a comment: write {word} for arithmetic, or # for a comment"


def layout_ambiguities(
    statements: Sequence[Statement], lines: Sequence[str]
) -> Iterator[tuple[int, str]]:
    """For text that looks like a part of a schema, and is not."""
    for each, after in zip_longest(statements, statements[1:]):
        if each.is_schema and (advice := arithmetic_comment(each, lines)):
            yield each.line, advice
        if each.is_schema and after and re.match(r"\s*(?:for|forall|∀)", each.text):
            is_indented = indent_of(lines[after.line - 1]) > indent_of(lines[each.line - 1])
            if is_indented or (after.follows_semicolon and not after.is_schema):
                yield after.line, _OUTSIDE_THE_LOOP


class Grounder:
    """Adds to the document's `scope`, `lets` and `schemas`."""

    def __init__(self, document: Document, file: str | None, overrides: Overrides) -> None:
        self._document, self._file, self._overrides = document, file, overrides
        self._warnings: list[tuple[int, str]] = []
        self._audit = IndexAudit()

    def entries(self, statement: Statement, is_told: bool) -> list[Entry]:
        """A query is one sentence, however many instances it has."""
        document = self._document
        read = read_schema(statement.text)
        source = None if self._file is None else Source(self._file, statement.line)
        comments = statement.comments_above, statement.comment_beside
        statement.is_schema = True
        if isinstance(read, Let):
            self._define(read, statement)
            return []
        if is_told:
            return self._instances(read, statement, source)
        sentence = read.sentence(document.scope, self._warner(statement), self._audit)
        return [Entry(sentence, statement.label, source, *comments)]

    def warnings(self, other_names: Iterable[str]) -> Iterator[tuple[int, str]]:
        """Each with its line. `other_names` are those of lines that the reader was not given."""
        if self._audit:
            own = [each.name for each in self._document.spellings.values()]
            self._audit.warnings([*own, *other_names])
        yield from dict.fromkeys(self._warnings)

    def _instances(self, read: Schema, statement: Statement, source: Source | None) -> list[Entry]:
        label, scope = statement.label, self._document.scope
        schema = ToldSchema(label, statement.text.strip(), source, scope)
        schema.comments_above = statement.comments_above
        schema.comment_beside = statement.comment_beside
        entries = [
            Entry(
                sentence,
                instance_label(label, bindings),
                source,
                (),
                "",
                Instance(schema, bindings),
            )
            for bindings, sentence in read.instances(scope, self._warner(statement), self._audit)
        ]
        schema.size = len(entries)
        self._document.schemas.append(schema)
        return entries

    def _define(self, let: Let, statement: Statement) -> None:
        document, name, text = self._document, let.name, statement.text
        start = text.index("let")
        if statement.label is not None and not statement.is_numbered:
            raise Fault("let takes no label", start)
        if name in self._overrides:
            value = _override(name, self._overrides[name], document.scope)
            text = f"let {name} = {value_text(value, document.scope)}"
        else:
            value = let.evaluate(document.scope)
        if name not in document.scope:
            document.scope = document.scope.define(name, value)
            comments = statement.comments_above, statement.comment_beside
            document.lets[name] = ToldLet(value, text.strip(), *comments)
        elif message := redefinition(name, document.scope[name], value):
            raise Fault(message, statement.text.index(name, start + len("let")))

    def _warner(self, statement: Statement) -> Callable[[int, str], None]:
        def warn(offset: int, message: str) -> None:
            self._warnings.append((statement.line + statement.text.count("\n", 0, offset), message))

        return warn


def _override(name: str, given: object, scope: Scope) -> Any:
    try:
        return read_value(normalize(given), scope) if isinstance(given, str) else as_value(given)
    except Fault as fault:
        reason = fault.describe(fault.offset + 1)
        raise ArgumentError(f"{name} cannot be {shorten(str(given))}: {reason}") from None
