"""Unit propagation over a formula's clauses and gates, with the reason for each fixed literal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.linear.rows import Row, gate_rows

ASSUMED = -1


class Propagation:
    """The constraints are numbered: first the clauses, then two rows for each gate."""

    def __init__(self, formula: Formula, assumptions: Sequence[int], budget: Budget) -> None:
        self.formula = formula
        self.constraints: list[Sequence[int]] = [
            tuple(set(clause)) for clause in budget.paced(formula)
        ]
        self.num_clauses = len(self.constraints)
        self._sums = [row for gate in budget.paced(formula._gates) for row in gate_rows(gate)]
        self.constraints += [row.literals for row in self._sums]
        self.reasons = dict.fromkeys(assumptions, ASSUMED)  # by true literal, in the order fixed
        self.opposed = [each for each in assumptions if -each in self.reasons][:1]
        self.conflict = None if self.opposed else self._propagate(budget)

    def _propagate(self, budget: Budget) -> int | None:
        """The index of a constraint that has become false, if any."""
        reasons, first = self.reasons, self.num_clauses
        slacks = [len(clause) - 1 for clause in self.constraints[:first]]
        slacks += [sum(row.weights) - row.bound for row in self._sums]
        heaviest = [1] * first + [max(row.weights) for row in self._sums]
        clauses_with: defaultdict[int, list[int]] = defaultdict(list)
        sums_with: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for index in budget.paced(range(first)):
            for literal in self.constraints[index]:
                clauses_with[literal].append(index)
        for index, row in enumerate(budget.paced(self._sums), first):
            for literal, weight in row.terms():
                sums_with[literal].append((index, weight))
        pending, touched = list(reasons), list(range(len(slacks)))
        while pending or touched:
            budget.check()
            for literal in pending:
                touched += clauses_with[-literal]
                for index in clauses_with[-literal]:
                    slacks[index] -= 1
                for index, weight in sums_with[-literal]:
                    slacks[index] -= weight
                    touched.append(index)
            pending = []
            for index in dict.fromkeys(each for each in touched if slacks[each] < heaviest[each]):
                if slacks[index] < 0:
                    return index
                for literal, weight in self.row(index).terms():
                    if (
                        weight > slacks[index]
                        and literal not in reasons
                        and -literal not in reasons
                    ):
                        reasons[literal] = index
                        pending.append(literal)
            touched = []
        return None

    def row(self, index: int) -> Row:
        if index >= self.num_clauses:
            return self._sums[index - self.num_clauses]
        clause = tuple(self.constraints[index])
        return Row(clause, (1,) * len(clause), 1)

    def open_row(self, index: int) -> Row:
        """The constraint without its fixed literals."""
        row, true = self.row(index), self.reasons
        terms = [term for term in row.terms() if term[0] not in true and -term[0] not in true]
        bound = row.bound - sum(weight for literal, weight in row.terms() if literal in true)
        literals, weights = zip(*terms, strict=True) if terms else ((), ())
        return Row(literals, weights, bound, (index,))

    def open_clauses(self, budget: Budget) -> Iterable[tuple[int, Sequence[int]]]:
        """The clauses that are not yet true, by index, without their false literals."""
        true, false = self.reasons.keys(), {-each for each in self.reasons}
        for index, clause in enumerate(budget.paced(self.constraints[: self.num_clauses])):
            if true.isdisjoint(clause):
                yield index, clause if false.isdisjoint(clause) else tuple(set(clause) - false)

    def causes(self, sources: Iterable[int]) -> list[int]:
        """The fixed literals that the open rows of these constraints rest on, earliest first."""
        needed = {-literal for index in set(sources) for literal in self.constraints[index]}
        causes, expanded = [], {ASSUMED}
        # Going backwards, a reason adds only the literals that were fixed before its consequence.
        for literal, reason in reversed(self.reasons.items()):
            if literal in needed:
                causes.append(literal)
                if reason not in expanded:
                    expanded.add(reason)
                    needed.update(-each for each in self.constraints[reason])
        return causes[::-1]

    def core(self, sources: Iterable[int]) -> list[int]:
        """The assumptions that the open rows of these constraints rest on."""
        return [each for each in self.causes(sources) if self.reasons[each] == ASSUMED]
