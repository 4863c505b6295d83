"""The clauses to cover, renumbered so that the variables that make up the tuples come first.

Variable v is the literal 2v and its negation 2v + 1. Variable 0 is true, and is in no clause.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnf.encoding.linear import as_clauses
from cnf.formula import Formula, Literals
from cnf.support.caching import cached_property
from solvers.budget import Budget
from solvers.cdcl.solver import Solver

Rows: TypeAlias = NDArray[np.uint8]  # a model in each row, or one model


@dataclass
class Problem:
    clauses: Literals  # each closed by 0
    width: int  # the number of variables, with variable 0
    symbols: int  # the variables from 1 to this one make up the tuples
    shown: Literals  # the literal that each of the caller's variables equals

    @classmethod
    def of(cls, formula: Formula, variables: Literals, budget: Budget) -> Problem:
        formula = as_clauses(formula, budget.checker)
        width = formula.num_vars + 1
        is_auxiliary = np.ones(width, np.bool_)
        is_auxiliary[0] = is_auxiliary[variables] = False
        order = np.concatenate([[0], variables, np.flatnonzero(is_auxiliary)])
        renamed = np.zeros(width, np.int32)
        renamed[order] = 2 * np.arange(width)
        clauses = renamed[np.abs(formula.literals)] + (formula.literals < 0)
        return cls(clauses, width, len(variables), renamed[variables])

    def reduced(self, rows: Rows, t: int, budget: Budget) -> tuple[Problem, Rows]:
        """Without the backbone and equivalent symbols, and `rows` as models of the result.

        `rows` cover every tuple of `t` literals. So a symbol with one value in them has it in
        every model, and if t > 1, two symbols that agree in them always agree.
        """
        image = 2 * np.arange(self.width, dtype=np.int32)
        first = {bytes((len(rows) + 7) // 8): 0}
        changes = np.packbits(rows[:, : self.symbols + 1] ^ rows[0, : self.symbols + 1], axis=0).T
        for variable in budget.paced(range(1, self.symbols + 1)):
            key = changes[variable].tobytes()
            same = first.setdefault(key, variable) if t > 1 else first.get(key, variable)
            image[variable] = 2 * same + int(rows[0, variable] != rows[0, same])
        is_kept = image // 2 == np.arange(self.width)
        image = (2 * (np.cumsum(is_kept) - 1)[image // 2] + image % 2).astype(np.int32)
        symbols = int(np.count_nonzero(is_kept[1 : self.symbols + 1]))
        smaller = Problem(
            self._substituted(image, budget),
            int(np.count_nonzero(is_kept)),
            symbols,
            image[self.shown // 2] ^ (self.shown % 2),
        )
        return smaller, np.ascontiguousarray(rows[:, is_kept])

    def _substituted(self, image: Literals, budget: Budget) -> Literals:
        literals = (image[self.clauses // 2] ^ (self.clauses % 2)).tolist()
        kept: dict[tuple[int, ...], None] = {}
        start = 0
        for end in budget.paced(np.flatnonzero(self.clauses == 0).tolist()):
            clause = set(literals[start:end])
            start = end + 1
            if 0 not in clause and not any(literal ^ 1 in clause for literal in clause):
                kept[(*sorted(clause - {1}), 0)] = None
        return np.array([literal for clause in kept for literal in clause], np.int32)

    def values(self, rows: Rows) -> NDArray[np.bool_]:
        """The caller's variables in each row."""
        values: NDArray[np.bool_] = rows[:, self.shown // 2] != (self.shown % 2).astype(np.uint8)
        return values

    def occurrences(self) -> tuple[Literals, Literals]:
        """The starts of the clauses, sorted by their literals, and where each literal's begin."""
        ends = np.flatnonzero(self.clauses == 0)
        lengths = np.diff(ends, prepend=-1)
        owners = np.repeat((ends - lengths + 1).astype(np.int32), lengths)
        counts = np.bincount(self.clauses + 1, minlength=2 * self.width + 1)
        return owners[np.argsort(self.clauses, kind="stable")], np.cumsum(counts, dtype=np.int32)

    def units(self) -> list[int]:
        ends = np.flatnonzero(self.clauses == 0)
        units: list[int] = self.clauses[ends[np.diff(ends, prepend=-1) == 2] - 1].tolist()
        return units

    @cached_property
    def _solver(self) -> Solver:
        return Solver()

    def solve(self, literals: Iterable[int], phases: Rows | None, budget: Budget) -> Rows | None:
        """A model with these literals, or None. The search starts from `phases`."""
        solver = self._solver
        if not solver.num_vars:
            solver.add(_signed(self.clauses), self.width, budget)
        if phases is not None:
            variables = np.arange(1, self.width, dtype=np.int32)
            solver.prefer(np.where(phases[1:], variables, -variables))
        assumed = [-(each // 2) if each % 2 else each // 2 for each in literals if each]
        if not solver.solve(assumed, budget):
            return None
        return np.append(True, solver.values()[: self.width - 1]).astype(np.uint8)

    def forced(self, stated: NDArray[np.bool_], budget: Budget) -> NDArray[np.bool_]:
        """The literals of every model that has the stated ones. There must be such a model.

        Both are rows as from `literals_held`.
        """
        literals = _signed(np.column_stack([self.shown, self.shown ^ 1]).ravel())
        units = literals[stated]
        solver = Solver(keep_models=True)
        solver.add(_signed(self.clauses), self.width, budget)
        solver.add(np.column_stack([units, np.zeros_like(units)]).ravel(), self.width, budget)
        solver.solve([], budget)
        held = literals_held(np.asarray(solver.values(), np.bool_)[np.newaxis, self.shown // 2 - 1])
        return stated | np.isin(literals, solver.forced(literals[held[0] & ~stated], budget))


def _signed(literals: Literals) -> Literals:
    """As in DIMACS."""
    return literals // 2 * (1 - literals % 2 * 2)


def columns_of(held: NDArray[np.bool_]) -> NDArray[np.uint64]:
    """For each column of a table, the rows in which it is true, as words of bits."""
    packed = np.zeros((held.shape[1], (len(held) + 63) // 64 * 8), np.uint8)
    packed[:, : (len(held) + 7) // 8] = np.packbits(held, axis=0, bitorder="little").T
    return packed.view("<u8").astype(np.uint64)


def literals_held(values: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Two columns for each: where it is true, and where it is false."""
    return np.stack([values, ~values], axis=2).reshape(len(values), 2 * values.shape[1])
