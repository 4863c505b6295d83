"""What a file holds, in whichever format."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry, ToldLet, ToldSchema
from cnf.errors import ArgumentError, shorten
from cnf.feature import Features
from cnf.formats.lazy_entries import LazyEntries
from cnf.formula import Formula
from cnf.grounding import Scope, value_text
from cnf.parsing.symbols import Spellings
from cnf.sentence import Not, Sentence
from cnf.support.sympy_names import register_symbol
from cnf.text.names import spell_label

if TYPE_CHECKING:
    from fractions import Fraction


class Counting(NamedTuple):
    """What the lines for counting in a DIMACS file ask for.

    Attributes:
        shown: The symbols of the projection, or None for all.
        weights: For each weighted symbol, its weight when false and when true.
        fault: The arguments of a ParseError, if one of the lines cannot be read.
        multiplier: The factor of the count, for what a preprocessor removed.
        auxiliary: The symbols that are marked as auxiliary variables, as in `c 3$`.
    """

    shown: list[str] | None
    weights: dict[str, tuple[Fraction, Fraction]]
    fault: tuple[str, str, int, int, str] | None = None
    multiplier: int | Fraction = 1
    auxiliary: tuple[str, ...] = ()

    def _after(self, earlier: Counting | None) -> Counting:
        """Merge with an earlier file's: keep both files' auxiliary symbols, and the later count."""
        if earlier is None:
            return self
        has_only_marks = self._replace(auxiliary=()) == Counting(None, {})
        auxiliary = tuple(dict.fromkeys([*earlier.auxiliary, *self.auxiliary]))
        return (earlier if has_only_marks else self)._replace(auxiliary=auxiliary)


class Objective(NamedTuple):
    """The sum that an OPB file asks to optimize.

    Attributes:
        terms: Sentences, each with the weight that it adds where it is true.
        is_maximum: Whether the file has `max:`.
    """

    terms: tuple[tuple[Sentence, int], ...]
    is_maximum: bool = False


@dataclass(repr=False)
class Document:
    """What a reader returns and a writer takes."""

    entries: list[Entry]
    queries: list[Entry] = field(default_factory=list)  # from an ASK section
    declared: list[str] = field(default_factory=list)  # symbols, whether or not an entry has them
    closing_comments: list[str] = field(default_factory=list)
    sympy_symbols: dict[str, str] = field(default_factory=dict)  # see cnf/support/sympy_names.py
    spellings: Spellings = field(default_factory=Spellings)  # the names that came as text
    # Found while reading, each with its location.
    ambiguities: list[str] = field(default_factory=list)
    # By name, a warning to give only if that name is not known yet.
    ambiguities_if_new: dict[str, str] = field(default_factory=dict)
    has_exact_names: bool = False  # A program wrote the names, so lookalikes are intended.
    lazy: LazyEntries | None = None  # entries that come before `entries`
    features: Features = field(default_factory=dict)
    counting: Counting | None = None
    objective: Objective | None = None
    is_pseudo_boolean: bool = False  # It was read from OPB, so a solver answers in that form.
    scope: Scope = field(default_factory=Scope)  # the one that it was read in, with `lets` added
    lets: dict[str, ToldLet] = field(default_factory=dict)
    schemas: list[ToldSchema] = field(default_factory=list)  # also those with no instances

    def all_entries(self) -> list[Entry]:
        lazy = self.lazy
        return [*map(lazy.entry, range(len(lazy))), *self.entries] if lazy else self.entries

    def names(self) -> dict[str, None]:
        """The symbols of a document that was read from a file."""
        if self.lazy:
            self.lazy.complete_spellings()
        names = [*self.declared, *(each.name for each in self.spellings.values())]
        if self.schemas:
            made = [*(self.lazy.made.values() if self.lazy else ()), *self.entries]
            names += [name for each in made if each.instance for name in each.sentence.symbols]
        return dict.fromkeys(names)

    def extend(self, other: Document) -> None:
        if other.lets:
            self.scope = with_lets(self.scope, other.lets)
            self.lets |= {name: let for name, let in other.lets.items() if name not in self.lets}
        self.schemas += other.schemas
        self.entries += other.entries
        self.queries += other.queries
        self.spellings.update(other.spellings)
        self.features |= other.features
        self.ambiguities += other.ambiguities
        self.ambiguities_if_new |= other.ambiguities_if_new
        for name, identity in other.sympy_symbols.items():
            register_symbol(self.sympy_symbols, name, identity)

    def formula(self, negated_query: Sentence | None = None) -> Formula:
        entries = self.all_entries()
        check_labels((entry.label for entry in entries), ())
        negation = [] if negated_query is None else [Entry(Not(negated_query))]
        return entries_to_cnf([*entries, *negation], self.declared)


def redefinition(name: str, old: Any, new: Any) -> str | None:
    """The error for a second `let` of a name, unless it has the same value."""
    if old == new or (
        isinstance(old, tuple | range)
        and isinstance(new, tuple | range)
        and len(old) == len(new)
        and set(old) == set(new)
    ):
        return None
    return (
        f"{shorten(name)} is already {shorten(value_text(old))}, and let cannot change it to "
        f"{shorten(value_text(new))}: pick another name"
    )


def with_lets(scope: Scope, lets: Mapping[str, ToldLet]) -> Scope:
    for name, let in lets.items():
        if name not in scope:
            scope = scope.define(name, let.value)
        elif message := redefinition(name, scope[name], let.value):
            raise ArgumentError(message)
    return scope


def check_labels(labels: Iterable[str | None], taken: Container[str]) -> None:
    seen: set[str] = set()
    for label in filter(None, labels):
        if label in seen or label in taken:
            shown = shorten(spell_label(label))
            raise ArgumentError(f"the label {shown} is in use: retract it, or pick another")
        seen.add(label)
