"""The fast lane for a stream of queries: a few microseconds of Python around each solver call.

The engine holds a shortcut only while its sentences are unchanged and known to be consistent,
and its solver has the default settings.
"""

from __future__ import annotations

from collections.abc import Mapping

from cnf.sentence import Sentence
from kb.answer import NO_SYMBOLS, Answer, NamedModel
from kb.denials import denials_of
from solvers.cdcl.solver import Solver


class Shortcut:
    __slots__ = ("_solver", "_variables")

    def __init__(self, solver: Solver, variables: Mapping[str, int]) -> None:
        self._solver = solver
        self._variables = variables

    def answer(self, query: Sentence) -> Answer | None:
        """None for a query that has to go the long way."""
        denials, solver = denials_of(query, self._variables), self._solver
        if denials is None or solver.is_broken:
            return None
        for denial in denials:
            if solver.solve(denial):
                return Answer(query, False, NamedModel(solver.model(), self._variables, NO_SYMBOLS))
        return Answer(query, True)
