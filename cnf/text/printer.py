"""Sentences to text, such that `parse(str(s)) == s` in every notation.

So a chain such as `A & B & C` never gets brackets: `(A & B) & C` is another sentence.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from cnf.errors import LimitError
from cnf.sentence import And, Cardinality, Constant, Iff, Implies, Not, Or, Sentence, Symbol, Xor
from cnf.support.limits import MAX_BOUND_DIGITS, MAX_PRINTED_NODES
from cnf.text.names import spell_name
from cnf.text.printing_style import current_notation

if TYPE_CHECKING:
    from fractions import Fraction

# Each operator, the constants, and how a count opens.
Signs = Mapping[Any, str]
PLAIN: Signs = {
    **{Iff: " <=> ", Implies: " => ", Or: " | ", Xor: " xor ", And: " & ", Not: "~"},
    **{True: "true", False: "false", Cardinality: "{}(", "*": "*"},
}
TEXTBOOK: Signs = {
    **PLAIN,
    **{Iff: " ↔ ", Implies: " → ", Or: " ∨ ", Xor: " ⊕ ", And: " ∧ ", Not: "¬"},
    **{True: "⊤", False: "⊥"},
}
_PRECEDENCE = {kind: rank for rank, kind in enumerate([Iff, Implies, Or, Xor, And, Not])}
_ATOM = len(_PRECEDENCE)
# The operand that may repeat its parent's operator without brackets.
_ASSOCIATIVE_SIDE = {Iff: 0, Implies: 1, Not: 0}


def current_signs() -> Signs:
    return TEXTBOOK if current_notation() == "textbook" else PLAIN


def format_in_notation(sentence: Sentence, spell: Callable[[str], str] = spell_name) -> str:
    """For a reader. Text that is stored comes from `format_sentence`."""
    return format_sentence(sentence, spell, current_signs(), current_notation() != "plain")


def format_sentence(
    sentence: Sentence,
    spell: Callable[[str], str] = spell_name,
    signs: Signs = PLAIN,
    all_brackets: bool = False,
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
            pending.extend(reversed(_layout(item, signs, all_brackets)))
    return "".join(pieces)


def _layout(node: Sentence, signs: Signs, all_brackets: bool) -> list[Sentence | str]:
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
        rank = _PRECEDENCE.get(type(arg), _ATOM)
        groups = type(arg) is kind and _ASSOCIATIVE_SIDE.get(kind) == index
        if rank >= _PRECEDENCE[Not] if all_brackets else groups or rank > _PRECEDENCE[kind]:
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
