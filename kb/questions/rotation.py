"""Recursive model rotation (Belov and Marques-Silva, 2011), for entries of several clauses.

An entry is needed, in a MUS or because it does not follow from the rest, if some assignment
makes it false and no other. Flipping a symbol of that entry often gives such an assignment for a
neighbour, with no call of a solver.

Auxiliary variables follow their definitions, and an assignment counts only while all of those hold.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnf.encoding.flat import as_array
from kb.engine.snapshot import Snapshot
from solvers.budget import Budget
from solvers.garbage import without_collections
from solvers.result import Values

# Some neighbours are several flips away, past assignments that show nothing.
_LONGEST_DETOUR = 3
_MOST_FALSE_ON_A_DETOUR = 3
# A symbol is tried so many times, and more if it is in few clauses. That keeps the work linear.
_FEWEST_TRIES = 4
_CLAUSE_VISITS_FOR_A_SYMBOL = 200
_DEFINITION = -1  # as the owner of a clause


class Rotation:
    """Each entry is `undecided` at first. It is then found to be needed, or it is dropped."""

    def __init__(self, snapshot: Snapshot, budget: Budget) -> None:
        self.undecided = dict.fromkeys(range(len(snapshot.entries)))
        self._budget = budget
        self._has_gates = bool(snapshot.gates)
        self._dropped: set[int] = set()
        definitions, pieces = as_array([snapshot.definitions]), list(snapshot.pieces())
        flat = np.concatenate([definitions, *(clauses for clauses, _ in pieces)])
        unowned = np.full(np.count_nonzero(definitions == 0), _DEFINITION)
        self._owners: list[int] = np.concatenate([unowned, *(each for _, each in pieces)]).tolist()
        self._literals, self._clause_of = flat[flat != 0], np.cumsum(flat == 0)[flat != 0]
        variables, size = np.abs(self._literals), snapshot.num_vars + 1
        budget.check()
        self._occurrences = _Groups(2 * variables + (self._literals > 0), self._clause_of, 2 * size)
        budget.check()
        self._members = _Groups(self._clause_of, variables, len(self._owners))
        budget.check()
        # An auxiliary variable is made after its operands, so it is the highest of its definition.
        self._auxiliaries = [max(self._members[each]) for each in budget.paced(range(len(unowned)))]
        self._operands: dict[int, dict[int, None]] = {}
        for clause, auxiliary in budget.paced(enumerate(self._auxiliaries)):
            self._operands.setdefault(auxiliary, {}).update(dict.fromkeys(self._members[clause]))
        uses = np.maximum(np.bincount(variables, minlength=size), 1)
        self._tries: list[int] = (_FEWEST_TRIES + _CLAUSE_VISITS_FOR_A_SYMBOL // uses).tolist()
        self._values: list[bool] = []
        self._num_true: list[int] = []  # how many literals of each clause are true
        self._false: dict[int, set[int]] = {}  # the false clauses of each owner that has any

    def drop(self, index: int) -> None:
        del self.undecided[index]
        self._dropped.add(index)

    def rotate(self, values: Values) -> list[int]:
        """The undecided entries that `values`, or assignments near it, show to be needed."""
        if self._has_gates:
            return []  # A flip would not update their outputs.
        self._start_from(values)
        return without_collections(self._explore)

    def _explore(self) -> list[int]:
        needed: list[int] = []
        # Each frame has the symbols left to try, the flips that led to it, and the detour so far.
        stack: list[tuple[Iterator[int], list[int], tuple[int, ...]]] = []
        flipped: list[int] = []
        detour: tuple[int, ...] = ()
        while self.undecided:
            self._budget.check()
            false, symbols = self._false, []
            if len(false) == 1 and (index := next(iter(false))) in self.undecided:
                del self.undecided[index]
                needed.append(index)
                symbols, detour = self._symbols_to_try(), detour[-1:]
            elif self._is_promising(detour):
                symbols = self._symbols_to_try()
            stack.append((iter(symbols), flipped, detour))
            while not (symbol := self._next_symbol(stack[-1][0], stack[-1][2])):
                for variable in stack.pop()[1]:
                    self._flip(variable)
                if not stack:
                    return needed
                self._budget.check()
            flipped, detour = self._flip_with_auxiliaries(symbol), (*stack[-1][2], symbol)
        return needed

    def _start_from(self, values: Values) -> None:
        is_true = values[np.abs(self._literals) - 1] == (self._literals > 0)
        num_true = np.bincount(self._clause_of[is_true], minlength=len(self._owners))
        self._values, self._num_true = [False, *values.tolist()], num_true.tolist()
        self._false = {}
        for clause in np.flatnonzero(num_true == 0).tolist():
            if self._owners[clause] not in self._dropped:
                self._false.setdefault(self._owners[clause], set()).add(clause)

    def _is_promising(self, detour: tuple[int, ...]) -> bool:
        false = self._false
        if len(detour) > _LONGEST_DETOUR or len(false) > _MOST_FALSE_ON_A_DETOUR:
            return False
        return _DEFINITION not in false and len(false) > 0

    def _symbols_to_try(self) -> list[int]:
        """The symbols of one false clause of each false entry, also through auxiliary variables."""
        variables = [
            variable
            for clauses in self._false.values()
            for variable in self._members[next(iter(clauses))]
        ]
        if not self._operands:
            return variables
        seen, symbols = set(variables), []
        for variable in variables:
            if variable not in self._operands:
                symbols.append(variable)
            elif self._tries[variable] > 0:
                self._tries[variable] -= 1
                variables += [each for each in self._operands[variable] if each not in seen]
                seen.update(self._operands[variable])
        return symbols

    def _next_symbol(self, symbols: Iterator[int], detour: tuple[int, ...]) -> int:
        for symbol in symbols:
            if self._tries[symbol] > 0 and symbol not in detour:
                self._tries[symbol] -= 1
                return symbol
        return 0

    def _flip_with_auxiliaries(self, symbol: int) -> list[int]:
        """Returns the flipped variables. Inner auxiliary variables go first, so each flips once."""
        flipped, broken = [symbol], self._flip(symbol)
        heapq.heapify(broken)
        while broken:
            auxiliary, clause = heapq.heappop(broken)
            if not self._num_true[clause] and auxiliary > flipped[-1]:
                flipped.append(auxiliary)
                for each in self._flip(auxiliary):
                    heapq.heappush(broken, each)
        return flipped

    def _flip(self, variable: int) -> list[tuple[int, int]]:
        """Returns (auxiliary variable, clause) for each defining clause that becomes false."""
        num_true, owners, false = self._num_true, self._owners, self._false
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
            if not num_true[clause] and (owner := owners[clause]) not in self._dropped:
                false.setdefault(owner, set()).add(clause)
                if owner == _DEFINITION:
                    broken.append((self._auxiliaries[clause], clause))
        return broken


class _Groups:
    """For each key below `size`, its items. One flat list takes far less memory than many."""

    def __init__(self, keys: NDArray[Any], items: NDArray[Any], size: int) -> None:
        self._items: list[int] = items[np.argsort(keys, kind="stable")].tolist()
        self._starts: list[int] = [0, *np.cumsum(np.bincount(keys, minlength=size)).tolist()]

    def __getitem__(self, key: int) -> list[int]:
        return self._items[self._starts[key] : self._starts[key + 1]]
