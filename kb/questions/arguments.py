"""Reads the symbols and literals that a question is given."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from itertools import islice
from numbers import Integral, Rational
from typing import TYPE_CHECKING, Any, cast

from cnf.coercion.convert import SentenceLike, as_document, as_sentence
from cnf.coercion.sentence_like import SentencesLike
from cnf.errors import ArgumentError, ArgumentTypeError, excerpt, shorten
from cnf.grounding import Scope
from cnf.rewriting.junctions import signed
from cnf.sentence import Sentence, Symbol, is_many
from cnf.support.limits import MAX_VARIABLES
from cnf.support.patterns import lazy_pattern
from cnf.text.names import QUOTED, spell_name
from kb.engine.store import Store

if TYPE_CHECKING:
    from fractions import Fraction

_LIST_ITEM = lazy_pattern(rf"(?:{QUOTED}|\[[^\]]*\]|\([^)]*\)|[^,])+")


def read_literals(
    values: SentencesLike, known: Collection[str], scope: Scope | None = None
) -> list[tuple[str, bool]]:
    """A known name stands for itself, with no need for quotes. Other text is parsed."""
    if isinstance(values, Mapping):
        values = as_document(values).entries
    literals = []
    for value in (
        values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    ):
        if isinstance(value, str) and value in known:
            literals.append((value, True))
            continue
        _refuse_variable_number(value, known)
        node, positive = signed(as_sentence(cast(SentenceLike, value), scope=scope))
        if not isinstance(node, Symbol):
            raise ArgumentError(f"{shorten(str(value))} is not a symbol or the negation of one")
        literals.append((node.name, positive))
    return literals


def _refuse_variable_number(value: object, known: Collection[str]) -> None:
    """DIMACS numbers its variables, but a knowledge base knows them only by name."""
    is_integer = isinstance(value, Integral) and abs(int(value)) <= MAX_VARIABLES
    text = str(value) if is_integer or isinstance(value, str) else ""
    found = re.fullmatch(r"\s*([-~]?)([1-9][0-9]{0,9})(?:[-.\s][-.\s0-9]*)?", text)
    if found is None:
        return
    sign = "~" if found[1] else ""
    number = int(found[2])
    if f"x{number}" in known:
        hint = f"did you mean {sign}x{number}?"
    elif (name := next(islice(known, number - 1, None), None)) is not None:
        hint = f"symbol number {number} is {shorten(spell_name(name))}"
    else:
        hint = f"unnamed DIMACS variables are x1, x2 and so on, and there is no x{number}"
    raise ArgumentError(f"symbols are given by name, not by a number like {number}: {hint}")


def read_names(
    values: SentencesLike, known: Collection[str], scope: Scope | None = None
) -> list[str]:
    literals = read_literals(list(values) if isinstance(values, Mapping) else values, known, scope)
    for name, positive in literals:
        if not positive:
            raise ArgumentError(f"models are projected on symbols, not on ~{shorten(name)}")
    return [name for name, _ in literals]


def read_priors(
    priors: Mapping[Any, Any] | None, known: Collection[str], scope: Scope | None = None
) -> dict[str, tuple[Fraction, Fraction]]:
    """Each symbol's chance of being false, and of being true."""
    from cnf.text.numbers import exact, plain

    if not isinstance(priors or {}, Mapping):
        raise ArgumentTypeError(
            f"weights map symbols to chances, and cannot be a {type(priors).__name__}"
        )
    chances: dict[str, Fraction] = {}
    for key, value in (priors or {}).items():
        ((name, positive),) = read_literals([key], known, scope)
        chance = exact(value, f"the chance of {shorten(str(key))}")
        if not 0 <= chance <= 1:
            typed = plain(chance) if isinstance(value, Rational) else value
            raise ArgumentError(
                f"the chance of {shorten(str(key))} is from 0 to 1, not {shorten(str(typed))}"
            )
        chance = chance if positive else 1 - chance
        if chances.setdefault(name, chance) != chance:
            raise ArgumentError(f"{shorten(name)} is given two chances")
    return {name: (1 - chance, chance) for name, chance in chances.items()}


def read_weights(
    weights: object, known: Mapping[str, object], read: Callable[[Any], Sentence]
) -> list[tuple[Sentence, int | Fraction]]:
    """A mapping, or sentences that weigh 1 each; by default, every symbol."""
    from cnf.text.numbers import exact, plain

    if weights is None:
        return [(Symbol(name), 1) for name in known]
    pairs: Iterable[tuple[Any, Any]]
    if isinstance(weights, Mapping):
        pairs = weights.items()
    else:
        listed = cast(Iterable[Any], weights) if is_many(weights) else [weights]
        pairs = (
            each if isinstance(each, tuple) and len(each) == 2 else (each, 1) for each in listed
        )
    return [
        (
            Symbol(key) if isinstance(key, str) and key in known else read(key),
            value
            if type(value) is int
            else plain(exact(value, f"the weight of {shorten(str(key))}")),
        )
        for key, value in pairs
    ]


def read_repair_terms(store: Store, keep: Any, costs: Any) -> tuple[set[int], dict[int, Fraction]]:
    """The indices of the entries that must stay, and the costs of others."""
    from cnf.text.numbers import exact

    if not isinstance(costs or {}, Mapping):
        raise ArgumentTypeError(
            f"costs map entries to numbers, and cannot be a {type(costs).__name__}"
        )
    targets = [] if keep is None else list(keep) if is_many(keep) else [keep]
    indices = {key: index for index, key in enumerate(store.entries if targets or costs else ())}
    prices: dict[int, Fraction] = {}
    for target, value in (costs or {}).items():
        price = exact(value, f"the cost of {shorten(str(target))}")
        if price <= 0:
            raise ArgumentError(f"the cost of giving up {shorten(str(target))} must be above 0")
        prices |= {indices[key]: price for key in store.find(target)}
    return {indices[key] for target in targets for key in store.find(target)}, prices


def read_count(value: object, name: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        limit = f"at least {least}" if least else "not negative"
        raise ArgumentError(f"{name} is a whole number that is {limit}, not {excerpt(value)}")
    return int(value)


def read_switch(value: object, name: str) -> bool:
    if value not in (True, False):
        raise ArgumentTypeError(f"{name} is True or False, not {excerpt(value)}")
    return bool(value)


def priors_in(texts: Iterable[str], names: Sequence[str]) -> dict[str, str]:
    """Reads texts such as `Pit*=0.2`. A later one overrides an earlier one."""
    priors: dict[str, str] = {}
    known = set(names)
    for text in texts:
        pattern, chance = split_pair(text)
        if "*" in pattern and pattern not in known:
            matched = [
                name for name in names if fnmatchcase(name, re.sub(r"[?[]", r"[\g<0>]", pattern))
            ]
            if not matched:
                raise ArgumentError(f"no symbol matches {shorten(pattern)}")
        else:
            matched = [pattern]
        priors |= dict.fromkeys(matched, chance)
    return priors


def split_pair(text: str) -> tuple[str, str]:
    name, equals, number = (part.strip() for part in text.rpartition("="))
    if not equals or not name:
        raise ArgumentError(f"expected NAME=NUMBER, not {shorten(text)}")
    return name, number


def split_list(texts: Iterable[str]) -> list[str]:
    """Splits at the commas that are outside quotes and indices."""
    return [item.strip() for text in texts for item in _LIST_ITEM.findall(text) if item.strip()]
