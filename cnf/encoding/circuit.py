"""Numbers for symbols, and helper variables for subsentences.

Each helper is defined by a full equivalence, so it adds no models and takes none away. Equal
definitions share one helper, whose clauses belong to no sentence. A variable lives while some
sentence holds it; after that its number can be used again.
"""

from __future__ import annotations

import io
from array import array
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from cnf.encoding.shapes import LEAF, Template, template
from cnf.formula import Literals
from cnf.limits import Check

# The literal that always holds; -ALWAYS never does. Neither reaches a finished clause.
ALWAYS = 2**31 - 1

_Gate = tuple[str | int, ...]


class Circuit:
    def __init__(self) -> None:
        self.variables: dict[str, int] = {}  # in order of first mention
        self.gates: dict[_Gate, int] = {}
        self.definitions: dict[int, bytes] = {}  # the packed clauses of each helper
        self.check: Check = None
        self.is_shared = False  # `variables` must be copied before a symbol is taken out
        self.new_helpers: list[int] = []
        self._meanings: list[str | _Gate | None] = [None]
        self._holders = [0]
        self._reusable: list[int] = []
        self._touched: dict[int, None] = {}

    @classmethod
    def fixed(cls, variables: Mapping[str, int], num_vars: int) -> Circuit:
        """With these symbols and numbers taken for good, for clauses that were made elsewhere."""
        circuit = cls()
        circuit.variables = dict(variables)
        circuit._meanings += [None] * num_vars
        circuit._holders += [1] * num_vars
        for name, variable in variables.items():
            circuit._meanings[variable] = name
        return circuit

    @property
    def num_vars(self) -> int:
        return len(self._meanings) - 1

    def name_of(self, variable: int) -> str | None:
        meaning = self._meanings[variable]
        return meaning if isinstance(meaning, str) else None

    def symbol(self, name: str) -> int:
        if self.check:
            self.check()
        variable = self.variables.get(name)
        if variable is None:
            variable = self.variables[name] = self._new_variable(name)
        self._touched[variable] = None
        return variable

    def anonymous(self) -> int:
        """A variable with no name and no definition."""
        variable = self._new_variable(None)
        self._touched[variable] = None
        return variable

    def all_of(self, literals: Iterable[int]) -> int:
        """A literal that holds just when all of these do."""
        negations = tidy([-literal for literal in literals])
        if negations is None:
            return -ALWAYS
        if len(negations) < 2:
            return -negations[0] if negations else ALWAYS
        negations.sort()
        helper = self._gate(("and", *negations))
        if helper not in self.definitions:
            clauses: list[int] = []
            for negation in negations:
                clauses += (-helper, -negation, 0)
            self.definitions[helper] = pack([*clauses, helper, *negations, 0])
        return helper

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def differ(self, left: int, right: int) -> int:
        """A literal that holds when just one of the two does."""
        sign = 1 if (left > 0) == (right > 0) else -1
        low, high = sorted((abs(left), abs(right)))
        if low == high:
            return -sign * ALWAYS
        if high == ALWAYS:
            return -sign * low
        helper = self._gate(("xor", low, high))
        if helper not in self.definitions:
            clauses = substitute(template(("Xor", LEAF, LEAF, LEAF)) or (), (-helper, low, high))
            self.definitions[helper] = pack([each for clause in clauses for each in (*clause, 0)])
        return sign * helper

    def hold(self) -> tuple[int, ...]:
        """Keep alive every variable asked for since the last call, and return them in order."""
        held = tuple(self._touched)
        self._touched.clear()
        holders = self._holders
        for variable in held:
            holders[variable] += 1
        return held

    def release(self, held: Iterable[int]) -> list[int]:
        """Undo one `hold`. Returns what died, for `recycle` once no clause has it."""
        dead = []
        for variable in held:
            self._holders[variable] -= 1
            if not self._holders[variable]:
                meaning, self._meanings[variable] = self._meanings[variable], None
                if isinstance(meaning, str):
                    if self.is_shared:
                        self.variables, self.is_shared = self.variables.copy(), False
                    del self.variables[meaning]
                elif meaning is not None:
                    del self.gates[meaning], self.definitions[variable]
                dead.append(variable)
        return dead

    def recycle(self, dead: Iterable[int]) -> None:
        self._reusable += sorted(dead, reverse=True)

    def _gate(self, gate: _Gate) -> int:
        """The gate's helper, which the caller defines if it is new."""
        if self.check:
            self.check()
        helper = self.gates.get(gate)
        if helper is None:
            helper = self.gates[gate] = self._new_variable(gate)
            self.new_helpers.append(helper)
        self._touched[helper] = None
        return helper

    def _new_variable(self, meaning: str | _Gate | None) -> int:
        if self._reusable:
            variable = self._reusable.pop()
            self._meanings[variable] = meaning
            return variable
        self._meanings.append(meaning)
        self._holders.append(0)
        return len(self._meanings) - 1


def pack(literals: Iterable[int]) -> bytes:
    return array("i", literals).tobytes()


def unpack(packed: Iterable[bytes]) -> Literals:
    joined = io.BytesIO()  # bytes.join takes 80 bytes of its own for each part
    joined.writelines(packed)
    return np.frombuffer(joined.getvalue(), dtype=np.int32)


def tidy(clause: list[int]) -> list[int] | None:
    """The clause without constants and repeats, or None if it always holds."""
    variables = set(map(abs, clause))
    if len(variables) == len(clause) and ALWAYS not in variables:
        return clause
    literals = dict.fromkeys(clause)
    literals.pop(-ALWAYS, None)
    if ALWAYS in literals or any(-literal in literals for literal in literals):
        return None
    return list(literals)


def substitute(clauses: Template, leaves: Sequence[int]) -> list[list[int]]:
    # Negative leaf numbers index from the end.
    table = [0, *leaves, *[-leaf for leaf in reversed(leaves)]]
    return [[table[leaf] for leaf in clause] for clause in clauses]
