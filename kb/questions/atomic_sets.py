"""Atomic sets: the classes of symbols that have the same value in every model.

This is SAT sweeping. A symbol's signature is a hash of its values in the models found so far, so
different signatures prove that two symbols differ. Only the solver proves that they agree.
"""

from __future__ import annotations

import numpy as np

from cnf.errors import InconsistentError
from cnf.formula import Literals
from cnf.support.progress import announce
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle
from kb.results.answer import SEE_CONFLICT
from solvers.budget import Budget
from solvers.method import Method


def atomic_sets(snapshot: Snapshot, method: Method, budget: Budget) -> list[list[str]]:
    names = list(snapshot.variables)
    variables = np.fromiter(snapshot.variables.values(), np.int32, len(names))
    sweep = _Sweep(Oracle(snapshot, method, budget), variables)
    if not sweep.has_model([]):
        raise InconsistentError(SEE_CONFLICT)
    found, done = [], 0
    announce("symbols decided", lambda: done, len(names))
    pending = sweep.by_signature(np.arange(len(names), dtype=np.int32))
    while pending:
        agreeing, others = sweep.split(pending.pop())
        classes = sweep.by_signature(others)
        pending += classes
        done += len(agreeing) + len(others) - sum(map(len, classes))
        if len(agreeing) > 1:
            found.append(agreeing)
    return [[names[index] for index in each] for each in sorted(found)]


class _Sweep:
    """A symbol is known by its index in `variables`. Arrays of indices are in rising order."""

    def __init__(self, oracle: Oracle, variables: Literals) -> None:
        self._oracle, self._variables = oracle, variables
        self._signatures = np.zeros(len(variables), np.uint64)
        self._random = np.random.default_rng(0)

    def has_model(self, assumptions: list[int]) -> bool:
        """Random phases make the next model tell many symbols apart."""
        if not self._oracle.satisfiable(assumptions):
            return False
        variables, random = self._variables, self._random
        values = self._oracle.solver.values()[variables - 1]
        self._signatures += values * random.integers(1, 2**63, dtype=np.uint64)
        is_on = random.random(len(variables)) < random.random()
        self._oracle.solver.prefer(np.where(is_on, variables, -variables))
        return True

    def split(self, candidates: Literals) -> tuple[list[int], Literals]:
        """The candidates that always agree with the first, and the others."""
        first = int(candidates[0])
        agreeing = [first]
        signatures, one = self._signatures, int(self._variables[first])
        untested = candidates[1:]
        while len(untested := untested[signatures[untested] == signatures[first]]):
            other = int(self._variables[untested[0]])
            if not (self.has_model([one, -other]) or self.has_model([-one, other])):
                agreeing.append(int(untested[0]))
            untested = untested[1:]
        return agreeing, np.delete(candidates, np.searchsorted(candidates, agreeing))

    def by_signature(self, indices: Literals) -> list[Literals]:
        """The classes of two or more."""
        ordered = indices[np.argsort(self._signatures[indices], kind="stable")]
        signatures = self._signatures[ordered]
        starts = np.flatnonzero(signatures[1:] != signatures[:-1]) + 1
        return [each for each in np.split(ordered, starts) if len(each) > 1]
