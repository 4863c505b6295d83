"""For the writer: which entries can be written as the schema that they came from.

A schema is written only if reading it back gives just those entries. Otherwise its instances are.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from cnf.entry import Entry, ToldLet, ToldSchema
from cnf.formats.document import Document
from cnf.formats.kb_format.schemas import instance_label
from cnf.grounding import Let, Scope, read_schema, value_text
from cnf.parsing.signs import Fault


def let_texts(lets: Mapping[str, ToldLet]) -> Iterator[tuple[ToldLet, str]]:
    """Each as it was written, as long as that still gives its value."""
    scope = Scope()
    for name, let in lets.items():
        is_kept = _gives_its_value(let, scope)
        yield let, let.text if is_kept else f"let {name} = {value_text(let.value, scope)}"
        scope = scope.define(name, let.value)


def _gives_its_value(let: ToldLet, scope: Scope) -> bool:
    with suppress(Fault):
        read = read_schema(let.text)
        return isinstance(read, Let) and bool(read.evaluate(scope) == let.value)
    return False


def folded(entries: list[Entry], document: Document) -> list[Entry | ToldSchema]:
    statements: list[Entry | ToldSchema] = []
    for schema, group in groupby(entries, lambda each: each.instance and each.instance.schema):
        run = list(group)
        if not schema:
            statements += run
        elif _is_whole(schema, run) and _means_the_same(schema, document.lets):
            statements.append(schema)
        else:
            above, beside = schema.comments_above, schema.comment_beside
            statements += [replace(run[0], _comments_above=above, _comment_beside=beside), *run[1:]]
    empty = [each for each in document.schemas if not each.size]
    return [*statements, *(each for each in empty if _means_the_same(each, document.lets))]


def _is_whole(schema: ToldSchema, run: list[Entry]) -> bool:
    distinct = {
        each.instance.bindings
        for each in run
        if each.instance and each.label == instance_label(schema.label, each.instance.bindings)
    }
    return len(run) == len(distinct) == schema.size


def _means_the_same(schema: ToldSchema, lets: Mapping[str, ToldLet]) -> bool:
    """All the lets are written first, even those that were told after the schema."""
    return all(
        schema.constants.get(word) == (lets[word].value if word in lets else None)
        for word in set(re.findall(r"\w+", schema.text))
    )
