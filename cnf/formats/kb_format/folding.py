"""For the writer: which entries can be written as the schema that they came from.

A schema is written only if reading it back gives just those entries. Otherwise its instances are.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, groupby
from typing import Any

from cnf.entry import Entry, ToldLet, ToldSchema
from cnf.formats.document import Document
from cnf.formats.kb_format.schemas import instance_label
from cnf.grounding import Let, Scope, read_schema, value_text
from cnf.parsing.signs import Fault, depth_change, masked
from cnf.sentence import Sentence
from cnf.text.names import quote

_MOST_EXCLUDED = 50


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
        elif _means_the_same(schema, document.lets) and (
            written := schema if _is_whole(schema, run) else _narrowed(schema, run)
        ):
            statements.append(written)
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


def _narrowed(schema: ToldSchema, run: list[Entry]) -> ToldSchema | None:
    """The schema with a condition that leaves out its retracted instances, if these are few."""
    if not 0 < schema.size - len(run) <= _MOST_EXCLUDED:
        return None
    scope, bare = Scope(), masked(schema.text)
    for name, value in schema.constants.items():
        scope = scope.define(name, value)
    kept = {each.instance.bindings for each in run if each.instance}
    depths = accumulate(map(depth_change, bare))
    colon = next((at for at, depth in enumerate(depths) if bare[at] == ":" and not depth), 0)
    with suppress(Fault):
        conditions = [
            " and ".join(f"{name} == {_operand(value)}" for name, value in bindings)
            for bindings, _ in _instances(schema.text, scope)
            if bindings not in kept
        ]
        excluded = "".join(f" if not ({condition})" for condition in conditions)
        text = schema.text[:colon] + excluded + schema.text[colon:]
        grounded = [
            (instance_label(schema.label, bindings), sentence)
            for bindings, sentence in _instances(text, scope)
        ]
        if grounded == [(each.label, each.sentence) for each in run]:
            return replace(schema, text=text)
    return None


def _operand(value: Any) -> str:
    """A name is quoted, since it may also be that of a variable."""
    return quote(value) if isinstance(value, str) else value_text(value)


def _instances(text: str, scope: Scope) -> Iterable[tuple[Any, Sentence]]:
    read = read_schema(text)
    return () if isinstance(read, Let) else read.instances(scope, lambda *_: None)


def _means_the_same(schema: ToldSchema, lets: Mapping[str, ToldLet]) -> bool:
    """All the lets are written first, even those that were told after the schema."""
    return all(
        schema.constants.get(word) == (lets[word].value if word in lets else None)
        for word in set(re.findall(r"\w+", schema.text))
    )
