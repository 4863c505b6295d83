"""Sentences to text, with just the brackets that make `parse(str(s)) == s`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from cnf.errors import LimitError
from cnf.sentence import And, Cardinality, Constant, Iff, Implies, Not, Or, Sentence, Symbol, Xor
from cnf.support.limits import MAX_BOUND_DIGITS, MAX_PRINTED_NODES
from cnf.text.names import spell_name

if TYPE_CHECKING:
    from fractions import Fraction

# Each operator, the constants, and how a count opens.
Signs = Mapping[Any, str]
PLAIN: Signs = {
    **{Iff: " <=> ", Implies: " => ", Or: " | ", Xor: " xor ", And: " & ", Not: "~"},
    **{True: "true", False: "false", Cardinality: "{}(", "*": "*"},
}
_PRECEDENCE = {kind: rank for rank, kind in enumerate([Iff, Implies, Or, Xor, And, Not])}
_ATOM = len(_PRECEDENCE)
# The operand that may repeat its parent's operator without brackets.
_ASSOCIATIVE_SIDE = {Iff: 0, Implies: 1, Not: 0}


def format_sentence(
    sentence: Sentence, spell: Callable[[str], str] = spell_name, signs: Signs = PLAIN
) -> str:
    if sentence._size > MAX_PRINTED_NODES:
        raise LimitError(f"a sentence of more than {MAX_PRINTED_NODES:,} parts cannot be printed")
    pieces: list[str] = []
    pending: list[Sentence | str] = [sentence]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif isinstance(item, Symbol):
            pieces.append(spell(item.name))
        else:
            pending.extend(reversed(_layout(item, signs)))
    return "".join(pieces)


def _layout(node: Sentence, signs: Signs) -> list[Sentence | str]:
    if isinstance(node, Constant):
        return [signs[node.value]]
    kind = type(node)
    if isinstance(node, Cardinality):
        weights, operands = node.weights, list[Sentence | str]()
        is_plain = not node.is_weighted or set(weights) != {1}
        for weight, arg in zip(weights, node.args, strict=True):
            if weight == 1 and is_plain:
                operands += (", ", arg)
            elif _PRECEDENCE.get(type(arg), _ATOM) >= _PRECEDENCE[Not]:
                operands += (f", {_digits(weight)}{signs['*']}", arg)
            else:
                operands += (f", {_digits(weight)}{signs['*']}(", arg, ")")
        return [
            signs[Cardinality].replace("{}", kind.__name__.lower()),
            _digits(node.bound),
            *operands,
            ")",
        ]
    items: list[Sentence | str] = [signs[Not]] if kind is Not else []
    for index, arg in enumerate(node.args):
        if index:
            items.append(signs[kind])
        groups = type(arg) is kind and _ASSOCIATIVE_SIDE.get(kind) == index
        if groups or _PRECEDENCE.get(type(arg), _ATOM) > _PRECEDENCE[kind]:
            items.append(arg)
        else:
            items += ("(", arg, ")")
    return items


def _digits(number: int | Fraction) -> str:
    if type(number) is int and number < 10**18:
        return str(number)
    from cnf.text.numbers import spell_number

    if max(number.numerator, number.denominator) < 10**MAX_BOUND_DIGITS:
        text = spell_number(number)
        if len(text) <= MAX_BOUND_DIGITS:
            return text
    raise LimitError(f"a number of more than {MAX_BOUND_DIGITS:,} digits cannot be printed")
