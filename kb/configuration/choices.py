"""Reads the choices that a caller passes to a configurator."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping

from cnf.coercion.convert import as_sentence
from cnf.errors import ArgumentError, excerpt, shorten
from cnf.grounding import Scope
from cnf.parsing.lists import read_list
from cnf.sentence import And, Not, Sentence, Symbol, is_many
from cnf.text.names import spell_name
from cnf.text.suggestions import closest


def read_choices(
    given: object, known: Collection[str], scope: Scope, may_be_unknown: bool = False
) -> list[Sentence]:
    """Each choice once. A known name needs no quotes."""
    choices = list(dict.fromkeys(_sentences(given, known, scope)))
    for name in () if may_be_unknown else And(choices).symbols:
        if name not in known:
            if isinstance(given, str) and f"--{name}" in given.split():
                raise ArgumentError(f"there is no flag --{shorten(name)} here, and no such symbol")
            close = closest(name, known)
            hint = f": did you mean {shorten(spell_name(close))}?" if close else ""
            raise ArgumentError(f"there is no symbol {shorten(spell_name(name))}{hint}")
    return choices


def with_value(choice: Sentence, value: object) -> Sentence:
    """Text is no truth value, since "no" and "0" would count as true."""
    if isinstance(value, str) or value not in (True, False):
        raise ArgumentError(f"{shorten(str(choice))} is True or False, not {excerpt(value)}")
    if value:
        return choice
    return choice.args[0] if type(choice) is Not else Not(choice)


def _sentences(given: object, known: Collection[str], scope: Scope) -> Iterator[Sentence]:
    if isinstance(given, str):
        yield from _from_text(given, known, scope)
    elif isinstance(given, Mapping):
        for key, value in given.items():
            choice = Symbol(key) if isinstance(key, str) else as_sentence(key, scope=scope)
            yield with_value(choice, value)
    elif isinstance(given, Iterable) and is_many(given):
        for each in given:
            is_text = isinstance(each, str)
            yield from _from_text(each, known, scope) if is_text else [as_sentence(each)]
    else:
        yield as_sentence(given, scope=scope)  # type: ignore[arg-type]


def _from_text(text: str, known: Collection[str], scope: Scope) -> list[Sentence]:
    typed = text if text in known else text.strip()
    if typed in known:
        return [Symbol(typed)]
    if not typed:
        raise ArgumentError("a choice cannot be empty")
    if typed[0] in "~!¬" and typed[1:].strip() in known:
        return [Not(Symbol(typed[1:].strip()))]
    return read_list(text, scope=scope)
