"""The values of a schema: numbers, names, sets and tables, and the scope that names them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from enum import Enum
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

from cnf.errors import ArgumentError, ArgumentTypeError, LimitError, shorten
from cnf.support.limits import MAX_SCHEMA_DIGITS, MAX_SCHEMA_NESTING, MAX_SET_SIZE
from cnf.text.names import nfc, quote

if TYPE_CHECKING:
    from fractions import Fraction

# A whole number is always an int. A set keeps its order and has no repeats.
Value: TypeAlias = "int | Fraction | str | range | tuple[Any, ...] | dict[Any, Any]"
COLLECTIONS = (range, tuple, dict)
TOO_LARGE = 10**MAX_SCHEMA_DIGITS
TOO_MANY_DIGITS = f"a number in a schema is past the limit of {MAX_SCHEMA_DIGITS} digits"
TOO_MANY_MEMBERS = f"a set or table is past the limit of {MAX_SET_SIZE:,} members"
BAD_NAME = "a name in a schema is not empty and has no comma"


class Scope(Mapping[str, Value]):
    """The values that `let` has named. It is immutable."""

    def __init__(self, values: Mapping[str, Value] | None = None) -> None:
        self._values = dict(values or {})

    def define(self, name: str, value: Value) -> Scope:
        return Scope({**self._values, name: value})

    def __getitem__(self, name: str) -> Value:
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"Scope({self._values!r})"


def size(members: Any) -> int:
    """Unlike `len`, this takes a range of any length."""
    return max(0, members.stop - members.start) if type(members) is range else len(members)


def index_text(value: Any) -> str:
    """A number or a name as it stands in an index."""
    if isinstance(value, int | str):
        return str(value)
    from cnf.text.numbers import spell_number

    return spell_number(value)


def value_text(value: Value, scope: Mapping[str, Value] | None = None) -> str:
    """Text that reads back as the value.

    Given the scope in which it will be read, a name that `let` defines there is quoted.
    """
    if isinstance(value, str):
        is_bare = re.fullmatch(r"(?!(?i:not)$)[^\W\d]\w*", value) and value not in (scope or ())
        return value if is_bare else quote(value)
    if isinstance(value, range):
        return f"{value.start}..{value.stop - 1}"
    if isinstance(value, tuple):
        return "{" + ", ".join(value_text(each, scope) for each in value) + "}"
    if isinstance(value, dict):
        pairs = (f"{value_text(key, scope)}: {value_text(value[key], scope)}" for key in value)
        return "{" + ", ".join(pairs) + "}"
    return index_text(value)


def describe(value: Value) -> str:
    """For a message: "the name ann", "the set 1..4"."""
    kinds: dict[type, str] = {str: "name", range: "set", tuple: "set", dict: "table"}
    return f"the {kinds.get(type(value), 'number')} {shorten(value_text(value))}"


def names_in(values: Iterable[Value]) -> set[str]:
    names, seen, stack = set(), set(), list(values)
    while stack:
        value = stack.pop()
        if isinstance(value, str):
            names.add(value)
        elif isinstance(value, tuple | dict) and id(value) not in seen:
            seen.add(id(value))
            stack += [*value, *(value.values() if isinstance(value, dict) else ())]
    return names


def as_value(given: object, depth: int = 0) -> Value:
    """A Python object as a value. A string is a name, and a mapping is a table."""
    if depth > MAX_SCHEMA_NESTING:
        raise LimitError(f"tables nest deeper than the limit of {MAX_SCHEMA_NESTING}")
    if isinstance(given, range) and given.step == 1:
        _as_member(max(abs(given.start), abs(given.stop)))
        return given
    if isinstance(given, Mapping):
        return {_as_member(key): as_value(each, depth + 1) for key, each in given.items()}
    if isinstance(given, str | bytes | Enum) or not isinstance(given, Iterable):
        return _as_member(given)
    members = list(map(_as_member, islice(given, MAX_SET_SIZE + 1)))
    if len(members) > MAX_SET_SIZE:
        raise LimitError(TOO_MANY_MEMBERS)
    if isinstance(given, Set):  # Its order would differ from run to run.
        members.sort(key=lambda each: (isinstance(each, str), each))
    return tuple(dict.fromkeys(members))


def _as_member(given: object) -> int | Fraction | str:
    from numbers import Number

    from cnf.text.numbers import exact

    if isinstance(given, Enum):
        return given.name
    if isinstance(given, str):
        if not given or "," in given:
            raise ArgumentError(f"{BAD_NAME}, unlike {shorten(quote(given))}")
        return nfc(str.__str__(given))
    if isinstance(given, bool) or not isinstance(given, Number):
        raise ArgumentTypeError(
            "a value is a number, a name, a set of those or a table, "
            f"and cannot hold a {type(given).__name__}"
        )
    number = exact(given, "a value")
    if max(abs(number.numerator), number.denominator) >= TOO_LARGE:
        raise LimitError(TOO_MANY_DIGITS)
    return number.numerator if number.denominator == 1 else number
