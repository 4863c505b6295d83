"""A formula under assumptions, as an integer program."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.linear.groups import ClauseRows
from solvers.linear.propagation import Propagation
from solvers.linear.rows import Row
from solvers.result import Values


class Problem:
    """Every model satisfies `rows`, and is determined by its values on `variables`, but for
    variables that nothing constrains. If propagation refutes the formula, `core` is set instead."""

    def __init__(
        self,
        formula: Formula,
        assumptions: Sequence[int],
        budget: Budget,
        costly: Iterable[int] = (),
    ) -> None:
        self.formula = formula
        self.propagation = fixed = Propagation(formula, assumptions, budget)
        self.core: list[int] | None = None
        if fixed.opposed:
            self.core = [fixed.opposed[0], -fixed.opposed[0]]
        elif fixed.conflict is not None:
            self.core = fixed.core([fixed.conflict])
        is_open = self.core is None
        indices = range(fixed.num_clauses, len(fixed.constraints)) if is_open else ()
        self.sums = [row for row in map(fixed.open_row, budget.paced(indices)) if row.bound > 0]
        kept = {abs(each) for row in self.sums for each in row.literals}
        kept.update(abs(each) for each in costly if not {each, -each} & fixed.reasons.keys())
        self._clauses = ClauseRows(fixed.open_clauses(budget) if is_open else (), kept, budget)
        self.rows = self.sums + self._clauses.rows
        self.group_sizes = self._clauses.group_sizes
        kept.update(abs(each) for row in self._clauses.rows for each in row.literals)
        kept.update(abs(each) for leaves, _ in self._clauses.commanders.values() for each in leaves)
        self.variables = np.array(sorted(kept), np.intp)

    def core_of(self, rows: Iterable[Row]) -> list[int]:
        """The assumptions that these rows rest on."""
        return self.propagation.core(index for row in rows for index in row.sources)

    def model(self, proposal: Values) -> Values | None:
        """The model that these values of `variables` extend to, if they do. It is checked against
        the formula itself."""
        true = np.zeros(2 * self.formula.num_vars + 1, np.bool_)  # negative literals from the end
        true[self.variables], true[-self.variables] = proposal, ~proposal
        true[np.fromiter(self.propagation.reasons, np.intp)] = True
        holds = true.tolist()
        for commander, (leaves, _) in self._clauses.commanders.items():
            holds[commander] = any(map(holds.__getitem__, leaves))
            holds[-commander] = not holds[commander]
        values = np.array(holds[1 : self.formula.num_vars + 1], np.bool_)
        return values if is_model(self.formula, values) else None


def is_model(formula: Formula, values: Values) -> bool:
    """Whether the values satisfy the clauses and the gates."""
    variables = np.arange(1, len(values) + 1)
    return formula._is_model(np.where(values, variables, -variables))
