"""A store as plain, versioned data, which names none of our classes, so they are free to move."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from cnf import sentence as tree
from cnf.entry import Entry, Instance, Source, ToldLet, ToldSchema
from cnf.errors import EntailError
from cnf.feature import Feature
from cnf.formats.document import Counting, Objective, with_lets
from kb.engine.store import Store, entry_of

# 2 had no multiplier or auxiliary variables in "counting", 3 no objective, and 4 no schemas.
VERSION = 5
_WITHOUT_SCHEMAS = 4
_WITHOUT_OBJECTIVE = 3  # written where it is enough, so that earlier releases read it


def to_plain(store: Store) -> dict[str, Any]:
    entries = store.listed()
    # Under one root, so that a node which sentences share is written once.
    root = tree.AtLeast(0, *(entry.sentence for entry in entries))
    data = {
        "version": _WITHOUT_OBJECTIVE,
        "nodes": _rows(root),
        "entries": {
            key: (
                each.label,
                each.source and tuple(each.source),
                each._comments_above,
                each._comment_beside,
            )
            for key, each in zip(store.entries, entries, strict=True)
        },
        "declared": store.declared,
        "closing_comments": store.closing_comments,
        "features": [
            (name, each.parent, each.group, each.group_number, tuple(each.source), each.attributes)
            for name, each in store.features.items()
        ],
        "counting": store.counting and tuple(store.counting),
        "sympy_symbols": store.sympy_symbols,
    }
    if store.objective:
        terms, is_maximum = store.objective
        nodes = _rows(tree.AtLeast(0, *(sentence for sentence, _ in terms)))
        data.update(
            version=_WITHOUT_SCHEMAS, objective=(nodes, [each for _, each in terms], is_maximum)
        )
    if store.lets or store.schemas:
        data.update(_schemas_to_plain(store, entries), version=VERSION)
    return data


def _schemas_to_plain(store: Store, entries: list[Entry]) -> dict[str, Any]:
    instances = {key: each.instance for key, each in zip(store.entries, entries, strict=True)}
    return {
        "lets": {
            name: (each.value, each.text, each.comments_above, each.comment_beside)
            for name, each in store.lets.items()
        },
        "schemas": [
            (
                (each.label, each.text, each.source and tuple(each.source), dict(each.constants)),
                (each.size, each.comments_above, each.comment_beside),
                {key: found.bindings for key in keys if (found := instances.get(key))},
            )
            for each, keys in store.schemas.items()
        ],
    }


def _add_schemas(store: Store, data: dict[str, Any]) -> None:
    store.lets = {name: ToldLet(*each) for name, each in data["lets"].items()}
    store.scope = with_lets(store.scope, store.lets)
    for (label, text, source, constants), rest, instances in data["schemas"]:
        schema = ToldSchema(label, text, source and Source(*source), constants, *rest)
        if instances or not schema.size:
            store.schemas[schema] = list(instances)
        for key, bindings in instances.items():
            entry = entry_of(key, store.entries[key])
            store.entries[key] = replace(entry, instance=Instance(schema, bindings))


def _rows(root: tree.Sentence) -> list[Any]:
    return [(kind.__name__, detail, indices) for kind, detail, indices in tree.to_rows(root)]


def _root(rows: list[Any]) -> tree.Sentence:
    return tree.from_rows([(getattr(tree, kind), *rest) for kind, *rest in rows])


def from_plain(data: dict[str, Any]) -> Store:
    if data["version"] > VERSION:
        raise EntailError(
            f"this knowledge base was pickled in format {data['version']}, and this entail reads "
            f"up to {VERSION}: upgrade it"
        )
    root = _root(data["nodes"])
    entries = {
        key: Entry(sentence, label, source and Source(*source), *comments)
        for sentence, (key, (label, source, *comments)) in zip(
            root.args, data["entries"].items(), strict=True
        )
    }
    store = _store(entries, data["declared"], data["closing_comments"])
    for name, parent, group, number, source, attributes in data.get("features", ()):
        store.features[name] = Feature(parent, group, number, Source(*source), attributes)
    store.counting = Counting(*data["counting"]) if data.get("counting") else None
    if "objective" in data:
        nodes, weights, is_maximum = data["objective"]
        store.objective = Objective(tuple(zip(_root(nodes).args, weights, strict=True)), is_maximum)
    if "schemas" in data:
        _add_schemas(store, data)
    store.sympy_symbols = dict(data["sympy_symbols"])
    return store


def from_version_1(old: Any) -> Store:
    """That format held the store's own attributes: see `kb/compat.py`."""
    declared = {0: list(old.declared)} if old.declared else {}
    return _store(dict(enumerate(old.entries.values(), 1)), declared, old.closing_comments)


def _store(entries: dict[int, Any], declared: dict[int, Any], comments: list[str]) -> Store:
    store = Store()
    store.entries, store.declared, store.closing_comments = entries, dict(declared), list(comments)
    store.next_key = max([0, *entries, *declared]) + 1
    return store
