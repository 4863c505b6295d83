"""Constraints with only the connectives of a feature model: not, and, or, implies and iff."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from cnf.entry import Entry
from cnf.errors import FormatWarning, LimitError, printable, shorten, warn
from cnf.formats.feature_models.outline import Outline
from cnf.formats.feature_models.thresholds import MOST_GATES, between
from cnf.sentence import (
    Cardinality,
    Constant,
    Iff,
    Not,
    Sentence,
    Symbol,
    Xor,
    postorder,
    size_of,
)
from cnf.support.node import make
from cnf.support.progress import tracked

# Given a sum, and whether it is too long to spell out: the format's own way to say it, or None.
NativeSum = Callable[[Cardinality, bool], Sentence | None]

_LONGEST = 20_000  # parts of a constraint, beyond which those that repeat become features
_LONGEST_REPEATED = 30


def basic_constraints(outline: Outline, native: NativeSum, format_name: str) -> list[Entry]:
    """The outline's constraints, rewritten. It gains the auxiliary features that they need."""
    constraints, lengthy = [], []
    root = Symbol(outline.root)
    for entry in tracked(outline.constraints, "writing constraints"):
        try:
            sentence = _basic(entry.sentence, root, native)
        except LimitError as error:
            raise LimitError(f"{format_name} cannot hold {_named(entry)}: {error}") from None
        definitions: list[Sentence] = []
        if size_of(sentence) > _LONGEST:
            sentence = _without_repeats(sentence, outline, definitions)
        constraints += [replace(entry, sentence=sentence), *map(Entry, definitions)]
        lengthy += [entry] if definitions else []
    if lengthy:
        others = f" and {len(lengthy) - 1:,} more" if lengthy[1:] else ""
        warn(
            f"to say {_named(lengthy[0])}{others} in {format_name}, the file has "
            f"{len(constraints) - len(outline.constraints):,} auxiliary features; their values "
            "follow from the others, so the count is the same",
            FormatWarning,
        )
    return constraints


def pieces(sentence: Sentence, spell: Callable[[Sentence], list[str | Sentence]]) -> Iterator[str]:
    """The text of a sentence of any depth. `spell` gives a node as text and operands."""
    pending: list[str | Sentence] = [sentence]
    while pending:
        if isinstance(item := pending.pop(), str):
            yield item
        else:
            pending += reversed(spell(item))


def _basic(sentence: Sentence, root: Symbol, native: NativeSum) -> Sentence:
    done: dict[int, Sentence] = {}
    for node in postorder(sentence):
        new = _with_operands(node, [done[id(each)] for each in node.args])
        if isinstance(new, Xor):
            new = _parity(new.args)
        elif isinstance(new, Cardinality):
            new = _sum(new, native)
        if isinstance(new, Constant):  # The root is true in every model.
            new = root if new.value else Not(root)
        done[id(node)] = new
    return done[id(sentence)]


def _with_operands(node: Sentence, operands: list[Sentence]) -> Sentence:
    if all(new is old for new, old in zip(operands, node.args, strict=True)):
        return node
    return make(type(node), node._detail, tuple(operands))


def _parity(operands: Sequence[Sentence]) -> Sentence:
    if len(operands) == 1:
        return operands[0]
    middle = len(operands) // 2
    return Not(Iff(_parity(operands[:middle]), _parity(operands[middle:])))


def _sum(node: Cardinality, native: NativeSum) -> Sentence:
    if (own := native(node, False)) is not None:
        return own
    try:
        circuit = between(*node.span, node.args, node.units, _LONGEST)
    except LimitError:
        circuit = None
    if circuit is not None and size_of(circuit) <= _LONGEST:
        return circuit
    if (own := native(node, True)) is not None:
        return own
    return between(*node.span, node.args, node.units, MOST_GATES) if circuit is None else circuit


def _without_repeats(sentence: Sentence, outline: Outline, definitions: list[Sentence]) -> Sentence:
    """Tseitin's transformation, of only the parts that are long and occur twice."""
    uses = Counter(id(each) for node in postorder(sentence) for each in node.args)
    done: dict[int, Sentence] = {}
    for node in postorder(sentence):
        new = _with_operands(node, [done[id(each)] for each in node.args])
        if uses[id(node)] > 1 and size_of(new) > _LONGEST_REPEATED:
            definitions.append(Iff(auxiliary := outline.add_auxiliary(), new))
            new = auxiliary
        done[id(node)] = new
    return done[id(sentence)]


def _named(entry: Entry) -> str:
    if entry.label is not None:
        text = entry.label
    else:
        text = str(entry.sentence) if size_of(entry.sentence) < _LONGEST else "a long sentence"
    return shorten(text) + (f" ({printable(str(entry.source))})" if entry.source else "")
