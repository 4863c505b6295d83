"""Sentences as a logic textbook writes them: every bracket but the outermost pair is shown."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cnf.errors import LimitError
from cnf.sentence import And, Iff, Implies, Not, Or, Sentence, Symbol, Xor, size_of
from cnf.support.limits import MAX_PRINTED_NODES
from cnf.text.names import quote, spell_name
from cnf.text.printer import PLAIN, Signs, format_sentence

# As a proof file has them, and as a book prints them.
TYPED: Signs = {**PLAIN, Iff: " <-> ", Implies: " -> ", Or: " v ", False: "⊥"}
PRINTED: Signs = {
    **PLAIN,
    **{Iff: " ↔ ", Implies: " → ", Or: " ∨ ", Xor: " ⊕ ", And: " ∧ ", Not: "¬"},
    **{True: "⊤", False: "⊥"},
}
_INFIX = (Iff, Implies, Or, Xor, And)
_IN_RULES = {"<->": Iff, "->": Implies, "v": Or, "xor": Xor, "&": And, "~": Not}


def _spell(name: str) -> str:
    return quote(name) if name == "v" else spell_name(name)


def written(sentence: Sentence, signs: Signs = TYPED, spell: Callable[[str], str] = _spell) -> str:
    if size_of(sentence) > MAX_PRINTED_NODES:
        raise LimitError(f"a sentence of more than {MAX_PRINTED_NODES:,} parts cannot be printed")
    pieces: list[str] = []
    pending: list[Sentence | str] = [sentence]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif isinstance(item, Symbol):
            pieces.append(spell(item.name))
        elif isinstance(item, (Not, *_INFIX)):
            parts: list[Sentence | str] = []
            for arg in item.args:
                parts.append(signs[type(item)])
                parts += ("(", arg, ")") if isinstance(arg, _INFIX) else (arg,)
            pending += reversed(parts if isinstance(item, Not) else parts[1:])
        else:
            pieces.append(format_sentence(item, spell, signs))
    return "".join(pieces)


def rule_name(rule: str, signs: Signs = TYPED, around: str = "{}") -> str:
    """The rule with its connectives in these signs, each put in `around`."""
    name = ""
    while typed := next((each for each in _IN_RULES if rule.startswith(each)), None):
        name += around.replace("{}", signs[_IN_RULES[typed]].strip())
        rule = rule.removeprefix(typed)
    return name + rule


def sequent(premises: Sequence[str], turnstile: str, conclusion: str) -> str:
    return f"{', '.join(premises)} {turnstile} {conclusion}".lstrip()
