"""An assignment that keeps track of the entries that it makes false, while symbols are flipped.

Auxiliary variables follow their definitions. A linear gate counts as one more defining clause,
which is true while the gate's output agrees with its sum.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnf.encoding.flat import as_array
from kb.engine.snapshot import Snapshot
from solvers.budget import Budget
from solvers.result import Values

DEFINITION = -1  # as the owner of a clause


class TrackedAssignment:
    """`false` has the false clauses of each owner that has any, unless the owner is `ignored`."""

    def __init__(self, snapshot: Snapshot, budget: Budget) -> None:
        self.ignored: set[int] = set()
        self.false: dict[int, set[int]] = {}
        definitions, pieces = as_array([snapshot.definitions]), list(snapshot.pieces())
        flat = np.concatenate([definitions, *(clauses for clauses, _ in pieces)])
        unowned = np.full(np.count_nonzero(definitions == 0), DEFINITION)
        owners = np.concatenate([unowned, *(each for _, each in pieces)])
        self._owners: list[int] = owners.tolist()
        self._literals, self._clause_of = flat[flat != 0], np.cumsum(flat == 0)[flat != 0]
        variables, size = np.abs(self._literals), snapshot.num_vars + 1
        budget.check()
        self._occurrences = _Groups(2 * variables + (self._literals > 0), self._clause_of, 2 * size)
        budget.check()
        self._members = _Groups(self._clause_of, variables, len(owners))
        self._clauses = _Groups(owners + 1, np.arange(len(owners)), len(snapshot.entries) + 1)
        budget.check()
        # An auxiliary variable is made after its operands, so it is the highest of its definition.
        self._auxiliaries = [max(self._members[each]) for each in budget.paced(range(len(unowned)))]
        self._operands: dict[int, dict[int, None]] = {}
        for clause, auxiliary in budget.paced(enumerate(self._auxiliaries)):
            self._operands.setdefault(auxiliary, {}).update(dict.fromkeys(self._members[clause]))
        # The cost of searching around each variable, in visits to literals.
        self.uses: NDArray[Any] = np.maximum(np.bincount(variables, minlength=size), 1)
        # A gate is known by its output, and its clause has the index minus the output.
        self.gates = {gate.output: gate for gate in snapshot.gates}
        self._terms: dict[int, list[tuple[int, int]]] = {}  # the gate, and the change on True
        for output, gate in self.gates.items():
            budget.check()
            self._terms.setdefault(output, []).append((output, 0))
            for literal, weight in zip(gate.literals, gate.weights, strict=True):
                change = weight if literal > 0 else -weight
                self._terms.setdefault(abs(literal), []).append((output, change))
            self.uses[np.abs(gate.literals)] += len(gate.literals)
        self.has_auxiliaries = bool(self._operands or self.gates)
        self._values: list[bool] = []
        self._num_true: list[int] = []  # how many literals of each clause are true
        self._surplus: dict[int, int] = {}  # each gate's sum less its bound

    def start_from(self, values: Values) -> None:
        is_true = values[np.abs(self._literals) - 1] == (self._literals > 0)
        num_true = np.bincount(self._clause_of[is_true], minlength=len(self._owners))
        self._values, self._num_true = [False, *values.tolist()], num_true.tolist()
        self.false.clear()
        for clause in np.flatnonzero(num_true == 0).tolist():
            if self._owners[clause] not in self.ignored:
                self.false.setdefault(self._owners[clause], set()).add(clause)
        for output, gate in self.gates.items():
            terms = zip(gate.literals, gate.weights, strict=True)
            total = sum(weight for literal, weight in terms if self._is_true(literal))
            self._surplus[output] = total - gate.bound
            self._compare(output)

    def is_auxiliary(self, variable: int) -> bool:
        return variable in self._operands or variable in self.gates

    def false_clause(self, owner: int) -> list[int]:
        """The variables of one false clause of an entry."""
        return self._members[next(iter(self.false[owner]))]

    def operands(self, auxiliary: int) -> Iterable[int]:
        """For a gate, only those whose flip moves the sum towards the other output."""
        if gate := self.gates.get(auxiliary):
            values, value = self._values, self._values[auxiliary]
            return [abs(each) for each in gate.literals if values[abs(each)] ^ (each < 0) == value]
        return self._operands[auxiliary]

    def repairing_symbols(self, owner: int) -> list[int]:
        """The symbols whose flip helps to make a false clause of an entry true."""
        variables = self.false_clause(owner)
        seen, symbols = set(variables), []
        for variable in variables:
            if variable in self._operands or variable in self.gates:
                unseen = [
                    each for each in dict.fromkeys(self._causes(variable)) if each not in seen
                ]
                variables += unseen
                seen.update(unseen)
            else:
                symbols.append(variable)
        return symbols

    def variables_of(self, owner: int) -> set[int]:
        """The variables that the truth of an entry depends on."""
        found: set[int] = set()
        pending = [each for clause in self._clauses[owner + 1] for each in self._members[clause]]
        while pending:
            if (variable := pending.pop()) not in found:
                found.add(variable)
                gate = self.gates.get(variable)
                pending += map(abs, gate.literals) if gate else self._operands.get(variable, ())
        return found

    def flip(self, symbol: int) -> list[int]:
        """Returns the flipped variables. Inner auxiliary variables go first, so each flips once."""
        flipped, broken = [symbol], self._flip(symbol)
        heapq.heapify(broken)
        while broken:
            auxiliary, clause = heapq.heappop(broken)
            if auxiliary > flipped[-1] and clause in self.false.get(DEFINITION, ()):
                flipped.append(auxiliary)
                for each in self._flip(auxiliary):
                    heapq.heappush(broken, each)
        return flipped

    def undo(self, flipped: Iterable[int]) -> None:
        for variable in flipped:
            self._flip(variable)

    def _is_true(self, literal: int) -> bool:
        return self._values[abs(literal)] == (literal > 0)

    def _causes(self, variable: int) -> Iterable[int]:
        """The operands that give an auxiliary variable its value."""
        if variable in self.gates:
            return self.operands(variable)
        return [
            each
            for clause in self._occurrences[2 * variable + self._values[variable]]
            if self._owners[clause] == DEFINITION
            and self._auxiliaries[clause] == variable
            and self._num_true[clause] == 1
            for each in self._members[clause]
        ]

    def _flip(self, variable: int) -> list[tuple[int, int]]:
        """Returns (auxiliary variable, clause) for each defining clause that becomes false."""
        num_true, owners, false = self._num_true, self._owners, self.false
        value = self._values[variable] = not self._values[variable]
        for clause in self._occurrences[2 * variable + value]:
            num_true[clause] += 1
            if num_true[clause] == 1 and (owner := owners[clause]) in false:
                false[owner].remove(clause)
                if not false[owner]:
                    del false[owner]
        broken = []
        for clause in self._occurrences[2 * variable + (not value)]:
            num_true[clause] -= 1
            if not num_true[clause] and (owner := owners[clause]) not in self.ignored:
                false.setdefault(owner, set()).add(clause)
                if owner == DEFINITION:
                    broken.append((self._auxiliaries[clause], clause))
        for output, change in self._terms.get(variable, ()):
            self._surplus[output] += change if value else -change
            if not self._compare(output):
                broken.append((output, -output))
        return broken

    def _compare(self, output: int) -> bool:
        """Records and returns whether a gate's output agrees with its sum."""
        false = self.false
        if (self._surplus[output] >= 0) != self._values[output]:
            false.setdefault(DEFINITION, set()).add(-output)
            return False
        if DEFINITION in false:
            false[DEFINITION].discard(-output)
            if not false[DEFINITION]:
                del false[DEFINITION]
        return True


class _Groups:
    """For each key below `size`, its items. One flat list takes far less memory than many."""

    def __init__(self, keys: NDArray[Any], items: NDArray[Any], size: int) -> None:
        self._items: list[int] = items[np.argsort(keys, kind="stable")].tolist()
        self._starts: list[int] = [0, *np.cumsum(np.bincount(keys, minlength=size)).tolist()]

    def __getitem__(self, key: int) -> list[int]:
        return self._items[self._starts[key] : self._starts[key + 1]]
