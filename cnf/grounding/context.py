"""What the parts of one schema share while it is compiled and grounded."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from cnf.errors import shorten
from cnf.grounding.syntax import Node
from cnf.grounding.values import Scope, names_in, value_text
from cnf.parsing.signs import Fault
from cnf.support.limits import MAX_BINDINGS_TRIED, MAX_GROUND_SIZE, Check

Warn = Callable[[int, str], object]


class Context:
    """Compiled code is closures without arguments, which read their variables from `slots`."""

    def __init__(self, scope: Scope, check: Check = None) -> None:
        self.scope = scope
        self.check = check
        self.slots: list[Any] = []
        self.variables: dict[str, int] = {}  # the slots of those in force where the compiler is
        self.declarations: list[Node] = []  # for each slot
        self.domains: dict[int, Any] = {}  # the sets that no variable affects
        self.reads: list[int] = []  # a slot for each use of a variable
        self.members: set[str] = set()  # the names in the sets that the schema writes out
        self.free_indices: list[Node] = []  # words that nothing binds
        self.free_comparands: list[Node] = []
        self.tried = 0
        self.size = 0

    def declare(self, token: Node) -> int:
        name = token.text
        if not name.isidentifier():
            raise Fault(f"{shorten(name)} cannot be the name of a variable", token.offset)
        if name in self.variables or name in self.scope:
            first = "this schema" if name in self.variables else "let"
            raise Fault(
                f"{shorten(name)} is bound twice: {first} has bound it already, so choose another "
                "name",
                token.offset,
            )
        self.variables[name] = len(self.slots)
        self.slots.append(None)
        self.declarations.append(token)
        return self.variables[name]

    def knows(self, name: str) -> bool:
        return name in self.variables or name in self.scope

    def spend(self, tried: int, size: int, offset: int) -> None:
        """Account for work before it is done."""
        self.tried += tried
        self.size += size
        if self.tried > MAX_BINDINGS_TRIED or self.size > MAX_GROUND_SIZE:
            self.foresee(0, 0, offset)
        if self.check:
            self.check()

    def foresee(self, tried: int, size: int, offset: int) -> None:
        """Refuse now what later work is certain to exceed."""
        if self.tried + tried > MAX_BINDINGS_TRIED:
            raise Fault(
                f"this schema tries more than the limit of {MAX_BINDINGS_TRIED:,} bindings: use "
                "smaller sets, or a range such as x-1..x+1 in place of a condition",
                offset,
            )
        if self.size + size > MAX_GROUND_SIZE:
            raise Fault(
                f"this schema grows past the limit of {MAX_GROUND_SIZE:,} symbols and connectives",
                offset,
            )

    def fault(self, message: str, offset: int, variables: dict[str, int]) -> Fault:
        """An error that only some bindings cause, with the binding at hand."""
        values = ((name, self.slots[slot]) for name, slot in variables.items())
        shown = (f"{name}={value_text(value)}" for name, value in values if value is not None)
        binding = shorten(", ".join(shown))
        return Fault(f"{message} (with {binding})" if binding else message, offset)

    def warn_of_names(self, warn: Warn) -> None:
        """Of words that were probably meant as variables, and variables that nothing uses."""
        declared = {token.text for token in self.declarations}
        suspects = self.free_comparands + [
            word for word in self.free_indices if word.text in declared or _is_letter(word.text)
        ]
        members = self.members | names_in(self.scope.values()) if suspects else set()
        for word in suspects:
            if word.text not in members:
                members.add(word.text)
                name = shorten(word.text)
                warn(
                    word.offset,
                    f"nothing binds {name} here, so it is read as a name: bind it, as in "
                    f'for {name} in ..., or write "{name}" for the name',
                )
        for slot in sorted(set(range(len(self.slots))) - set(self.reads)):
            token = self.declarations[slot]
            name = shorten(token.text)
            if not name.startswith("_"):
                warn(token.offset, f"{name} is never used: it goes in brackets, as in P[{name}]")


def _is_letter(word: str) -> bool:
    return word[0].isalpha() and (len(word) == 1 or (len(word) == 2 and word[1].isdigit()))
