"""Recursive model rotation (Belov and Marques-Silva, 2011), for entries of several clauses.

An entry is needed, in a MUS or because it does not follow from the rest, if some assignment
makes it false and no other. Flipping a symbol of that entry often gives such an assignment for a
neighbour, with no call of a solver.

Auxiliary variables follow their definitions, and an assignment counts only while all of those hold.
"""

from __future__ import annotations

from collections.abc import Iterator

from kb.engine.snapshot import Snapshot
from kb.questions.augmenting_paths import Transfer
from kb.questions.tracked_assignment import DEFINITION, TrackedAssignment
from solvers.budget import Budget
from solvers.garbage import without_collections
from solvers.result import Values

# Some neighbours are several flips away, past assignments that show nothing.
_LONGEST_DETOUR = 3
_MOST_FALSE_ON_A_DETOUR = 3
# A symbol is tried so many times, and more if it is in few clauses. That keeps the work linear.
_FEWEST_TRIES = 4
_CLAUSE_VISITS_FOR_A_SYMBOL = 200
# A failed transfer is costly. Each rotation may have one, and each success earns one more.
_MOST_SPARE_FAILURES = 4


class Rotation:
    """Each entry is `undecided` at first. It is then found to be needed, or it is dropped."""

    def __init__(self, snapshot: Snapshot, budget: Budget) -> None:
        self.undecided = dict.fromkeys(range(len(snapshot.entries)))
        self._budget = budget
        self._state = TrackedAssignment(snapshot, budget)
        tries = _FEWEST_TRIES + _CLAUSE_VISITS_FOR_A_SYMBOL // self._state.uses
        self._tries: list[int] = tries.tolist()

    def drop(self, index: int) -> None:
        del self.undecided[index]
        self._state.ignored.add(index)

    def rotate(self, values: Values) -> list[int]:
        """The undecided entries that `values`, or assignments near it, show to be needed."""
        self._state.start_from(values)
        needed = without_collections(self._transfer) if self._state.gates else []
        return needed + without_collections(self._explore)

    def _transfer(self) -> list[int]:
        """Tries to make each undecided entry in turn the only false one.

        One that fails goes to the end of `undecided`, since it is the likeliest to be needless.
        """
        needed, spare = self._newly_needed(), 1
        for target in list(self.undecided):
            if not spare or len(self._state.false) != 1 or DEFINITION in self._state.false:
                break
            (source,) = self._state.false
            if Transfer(self._state, source, target, self._budget).run():
                spare = min(spare + 1, _MOST_SPARE_FAILURES)
                needed += self._newly_needed()
            else:
                spare -= 1
                self.undecided[target] = self.undecided.pop(target)
        return needed

    def _newly_needed(self) -> list[int]:
        """The only false entry, if there is one and it was undecided."""
        false = self._state.false
        if len(false) == 1 and (index := next(iter(false))) in self.undecided:
            del self.undecided[index]
            return [index]
        return []

    def _explore(self) -> list[int]:
        needed: list[int] = []
        # Each frame has the symbols left to try, the flips that led to it, and the detour so far.
        stack: list[tuple[Iterator[int], list[int], tuple[int, ...]]] = []
        flipped: list[int] = []
        detour: tuple[int, ...] = ()
        while self.undecided:
            self._budget.check()
            symbols = []
            if found := self._newly_needed():
                needed += found
                symbols, detour = self._symbols_to_try(), detour[-1:]
            elif self._is_promising(detour):
                symbols = self._symbols_to_try()
            stack.append((iter(symbols), flipped, detour))
            while not (symbol := self._next_symbol(stack[-1][0], stack[-1][2])):
                self._state.undo(stack.pop()[1])
                if not stack:
                    return needed
                self._budget.check()
            flipped, detour = self._state.flip(symbol), (*stack[-1][2], symbol)
        return needed

    def _is_promising(self, detour: tuple[int, ...]) -> bool:
        false = self._state.false
        if len(detour) > _LONGEST_DETOUR or len(false) > _MOST_FALSE_ON_A_DETOUR:
            return False
        return DEFINITION not in false and len(false) > 0

    def _symbols_to_try(self) -> list[int]:
        """The symbols of one false clause of each false entry, also through auxiliary variables."""
        state = self._state
        variables = [variable for owner in state.false for variable in state.false_clause(owner)]
        if not state.has_auxiliaries:
            return variables
        seen, symbols = set(variables), []
        for variable in variables:
            if not state.is_auxiliary(variable):
                symbols.append(variable)
            elif self._tries[variable] > 0:
                self._tries[variable] -= 1
                unseen = [each for each in state.operands(variable) if each not in seen]
                variables += unseen
                seen.update(unseen)
        return symbols

    def _next_symbol(self, symbols: Iterator[int], detour: tuple[int, ...]) -> int:
        for symbol in symbols:
            if self._tries[symbol] > 0 and symbol not in detour:
                self._tries[symbol] -= 1
                return symbol
        return 0
