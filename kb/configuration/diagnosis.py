"""Says why choices have no model: the rules, a MUS of the choices, and a smallest MCS of them.

`given` are the literals that the user chose, and `defaults` those that `complete` added.
"""

from __future__ import annotations

from threading import RLock

import numpy as np

from cnf.entry import Entry
from cnf.formula import Formula, Literals
from cnf.support.caching import cached_property
from kb.engine.exits import Held
from kb.engine.snapshot import Snapshot
from kb.questions.mus import shrink
from kb.questions.oracle import Oracle, true_in
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.oll import Oll
from solvers.method import DEFAULT_METHOD


class Diagnoser:
    """Its solvers last from one configuration to the next."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._oracles: dict[bool, Oracle] = {}
        self._mutex = RLock()

    def conflict(
        self, given: list[int], defaults: list[int], budget: Budget
    ) -> tuple[list[Entry], list[int]]:
        """The rules that the choices break, and a minimal set of them that has no model."""
        with Held(self._mutex):
            if len(given) + len(defaults) == len(self._snapshot.variables):
                indices = self._false_rules(given + defaults, budget)
                # Defaults are named only if the user's own choices do not conflict.
                literals = self._minimal(given, budget)
                if literals is None:
                    literals = self._minimal(given + defaults, budget)
            else:
                if defaults and self._oracle(False, budget).satisfiable(given):
                    given = given + defaults
                indices, literals = self._minimal_rules_and_choices(given, budget)
        assert literals is not None
        return [self._snapshot.entries[index] for index in indices], literals

    def take_back(self, given: list[int], defaults: list[int], budget: Budget) -> list[int] | None:
        """The fewest literals without which there is a model, or None if there never is one.

        Of several such sets, it is one with the fewest given literals.
        """
        literals = given + defaults
        unit = len(given) + 1 if defaults else 0
        costs = {-each: unit + 1 for each in given} | {-each: unit for each in defaults}
        best = Best(costs)
        if not Oll(self._formula, best, budget, DEFAULT_METHOD).run():
            return None
        assert best.found
        chosen = np.array(literals, np.int32)
        dropped: list[int] = chosen[~true_in(best.found.values, chosen)].tolist()
        return dropped

    def _minimal(self, literals: list[int], budget: Budget) -> list[int] | None:
        """A minimal subset that has no model under all the rules, or None if there is a model."""
        oracle = self._oracle(False, budget)
        if oracle.satisfiable(literals):
            return None
        return shrink(oracle, _in_core(oracle, literals))

    def _minimal_rules_and_choices(
        self, literals: list[int], budget: Budget
    ) -> tuple[list[int], list[int]]:
        """Each is minimal given the other, and the choices are also minimal under all the rules."""
        oracle = self._oracle(True, budget)
        while True:
            oracle.satisfiable([*oracle.selectors, *literals])
            rules = shrink(oracle, _in_core(oracle, list(oracle.selectors)), literals)
            oracle.satisfiable([*rules, *literals])
            needed = shrink(oracle, _in_core(oracle, literals), rules)
            fewer = self._minimal(needed, budget)
            assert fewer is not None
            if len(fewer) == len(needed):
                return [selector - oracle.selectors.start for selector in rules], needed
            literals = fewer

    def _false_rules(self, literals: list[int], budget: Budget) -> list[int]:
        """The symbols determine the auxiliary variables, and then each clause has a value."""
        oracle = self._oracle(True, budget)
        oracle.satisfiable([*(-selector for selector in oracle.selectors), *literals])
        values = oracle.solver.values()
        false: set[int] = set()
        for clauses, owners in budget.paced(self._pieces):
            is_end = clauses == 0
            true_so_far = np.cumsum(true_in(values, clauses) & ~is_end)[is_end]
            false.update(owners[np.diff(true_so_far, prepend=0) == 0].tolist())
        return sorted(false)

    def _oracle(self, selective: bool, budget: Budget) -> Oracle:
        """It is kept only once it is built, so that a timeout or Ctrl-C leaves none half loaded."""
        if selective not in self._oracles:
            self._oracles[selective] = Oracle(self._snapshot, DEFAULT_METHOD, budget, selective)
        oracle = self._oracles[selective]
        oracle.budget = budget
        return oracle

    @cached_property
    def _formula(self) -> Formula:
        return self._snapshot.formula()

    @cached_property
    def _pieces(self) -> list[tuple[Literals, Literals]]:
        return list(self._snapshot.pieces())


def _in_core(oracle: Oracle, literals: list[int]) -> list[int]:
    core = set(oracle.solver.failed_assumptions())
    return [literal for literal in literals if literal in core]
