"""Writes UVL that keeps to the official grammar, which is stricter than our reader."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import Any

from cnf.errors import printable
from cnf.formats.document import Document
from cnf.formats.feature_models.connectives import basic_constraints, pieces
from cnf.formats.feature_models.outline import Outline, comment_text, remarks, warn_of
from cnf.formats.feature_models.renaming import CONTROL, substitute
from cnf.sentence import And, AtLeast, AtMost, Cardinality, Iff, Implies, Not, Or, Sentence, Symbol
from cnf.text.numbers import exact, spell_number

_KEYWORDS = (
    "include|features|imports|namespace|as|constraints?|cardinality|String|Boolean|Integer|Real"
    "|len|sum|avg|floor|ceil|Type|Arithmetic|or|alternative|optional|mandatory|true|false"
)
_BARE = re.compile(rf"(?!(?:{_KEYWORDS})\Z)[A-Za-z][A-Za-z0-9_]*")
_SIGNS: dict[type, str] = {And: " & ", Or: " | ", Implies: " => ", Iff: " <=> "}
_RELATIONS: dict[type, str] = {AtMost: "<=", AtLeast: ">="}


def document_lines(document: Document) -> Iterator[str]:
    """Every error and warning comes before the first line."""
    outline = Outline(document)
    sums = _Sums(outline)
    constraints = basic_constraints(outline, sums.native, "UVL")
    written = outline.written_names(rf'[".{CONTROL}]', "UVL")
    names = {name: _spelled(each) for name, each in written.items()}

    def spell(node: Sentence) -> list[str | Sentence]:
        if isinstance(node, Symbol):
            return [names[node.name]]
        if isinstance(node, Cardinality):
            return [sums.text(node, names)]
        parts: list[str | Sentence] = []
        for each in node.args:
            parts.append("!" if isinstance(node, Not) else _SIGNS[type(node)])
            parts += [each] if _needs_no_brackets(each, node) else ["(", each, ")"]
        return parts if isinstance(node, Not) else parts[1:]

    lines = ["features\n", *_tree_lines(outline, names)]
    lines += ["\nconstraints\n"] if constraints else []
    for entry in constraints:
        lines += (f"\t// {printable(each)}\n" for each in remarks(entry))
        lines.append(f"\t{''.join(pieces(entry.sentence, spell))}\n")
    closing = filter(None, map(comment_text, document.closing_comments))
    return iter([*lines, *(f"// {printable(each)}\n" for each in closing)])


def _needs_no_brackets(operand: Sentence, node: Sentence) -> bool:
    """Tools differ on how => and <=> group, so those are bracketed within each other."""
    is_looser = isinstance(node, Implies | Iff) and isinstance(operand, And | Or)
    return is_looser or isinstance(operand, Symbol | Not)


def _spelled(name: str) -> str:
    return name if _BARE.fullmatch(name) else f'"{name}"'


def _tree_lines(outline: Outline, names: Mapping[str, str]) -> Iterator[str]:
    changed: list[str] = []
    pending = [(1, outline.root, True)]
    while pending:
        depth, name, is_feature = pending.pop()
        if not is_feature:
            yield "\t" * depth + _group_text(name) + "\n"
            continue
        faults: list[object] = []
        table = _value(outline.attributes[name], faults)
        changed += [name] if faults else []
        yield "\t" * depth + names[name] + ("" if table == "{}" else f" {table}") + "\n"
        for branch in reversed(outline.branches.get(name, ())):
            pending += [(depth + 2, each, True) for each in reversed(branch.members)]
            pending.append((depth + 1, branch.kind, False))
    warn_of(
        changed,
        "UVL cannot hold some text in the attributes of {}: a line break becomes a space, ' "
        "becomes \u2019, a dot or double quote in a key becomes _, and empty text is left out",
    )


def _group_text(kind: str) -> str:
    """The grammar has no leading zeros."""
    return re.sub(r"\b0+(?=[0-9])", "", kind)


def _value(value: Any, faults: list[object]) -> str | None:
    """Adds to `faults` what it had to change. The reader bounds the depth of a value."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return spell_number(value)
    if isinstance(value, float):
        digits = f"{Decimal(str(value)):f}"
        return digits if "." in digits else f"{digits}.0"
    if isinstance(value, list):
        items = [text for each in value if (text := _value(each, faults))]
        return f"[ {items[0]} ]" if len(items) == 1 else f"[{', '.join(items)}]"  # [1] is a span
    if isinstance(value, Mapping):
        table: dict[str, str] = {}
        for key, each in value.items():
            name, text = substitute(key), _value(each, faults)
            faults += [key] if name != key or not key else []
            if name and text and (name == key or name not in value):
                table[name] = _spelled(name) + ("" if each is True else f" {text}")
        return f"{{{', '.join(table.values())}}}"
    text = re.sub(rf"(?:(?!\t)[{CONTROL}])+", " ", value).replace("'", "\u2019")
    faults += [value] if text != value or not text else []
    return f"'{text}'" if text else None


class _Sums:
    """Sums of literals as arithmetic on attributes, each of which is 0 while its feature is off.

    Many tools skip arithmetic. So it is used only where the weights are an attribute already, or
    where connectives would be too long; then the weights become a new attribute.
    """

    def __init__(self, outline: Outline) -> None:
        self._attributes = outline.attributes
        self._keys = {key for each in outline.attributes.values() for key in each}
        self._found: dict[Sentence, tuple[str, list[str], int | Fraction]] = {}

    def native(self, node: Cardinality, is_long: bool) -> Sentence | None:
        if node in self._found:
            return node
        if node.is_weighted and (linear := _linear(node, node.weights, node.bound)):
            weights, bound = linear
            for key in self._attributes[next(iter(weights))]:
                if "/" not in spell_number(bound) and self._is_attribute(key, weights):
                    self._found[node] = key, list(weights), bound
                    return node
        fewest, most = node.span
        units = most if isinstance(node, AtMost) else fewest
        if not (is_long and (linear := _linear(node, node.units, units))):
            return None
        key = next(f"weight_{n}" for n in count(1) if f"weight_{n}" not in self._keys)
        self._keys.add(key)
        for name, weight in linear[0].items():
            self._attributes[name][key] = weight
        self._found[node] = key, list(linear[0]), linear[1]
        return node

    def text(self, node: Cardinality, names: Mapping[str, str]) -> str:
        key, summed, bound = self._found[node]
        if sum(key in each for each in self._attributes.values()) == len(summed):
            total = f"sum({_spelled(key)})"
        else:
            total = " + ".join(f"{names[name]}.{_spelled(key)}" for name in summed)
        return f"{total} {_RELATIONS.get(type(node), '==')} {spell_number(bound)}"

    def _is_attribute(self, key: str, weights: Mapping[str, int | Fraction]) -> bool:
        values = ((self._attributes[name].get(key), weight) for name, weight in weights.items())
        return substitute(key) == key != "" and all(
            isinstance(value, int | float)
            and not isinstance(value, bool)
            and exact(value, "an attribute") == weight
            for value, weight in values
        )


def _linear(
    node: Cardinality, weights: tuple[int | Fraction, ...], bound: int | Fraction
) -> tuple[dict[str, int | Fraction], int | Fraction] | None:
    """The weight of each feature and the bound, if the operands are literals."""
    terms: dict[str, int | Fraction] = {}
    for operand, weight in zip(node.args, weights, strict=True):
        symbol, signed = operand, weight
        if isinstance(operand, Not):
            symbol, signed, bound = operand.args[0], -weight, bound - weight
        if not isinstance(symbol, Symbol):
            return None
        terms[symbol.name] = terms.get(symbol.name, 0) + signed
    return (terms, bound) if terms else None
