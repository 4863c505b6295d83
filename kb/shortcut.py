"""The fast lane for a stream of queries: a few microseconds of Python around each solver call.

The engine holds a shortcut only while its sentences are unchanged and known to be consistent,
and its solver has the default settings.
"""

from __future__ import annotations

from collections.abc import Mapping

from cnf.sentence import Sentence
from kb.answer import NO_SYMBOLS, Answer, NamedModel
from kb.denials import Denials, denials_of
from solvers.cdcl.model import Model
from solvers.cdcl.solver import Solver


class Shortcut:
    __slots__ = ("_solver", "_variables")

    def __init__(self, solver: Solver, variables: Mapping[str, int]) -> None:
        self._solver = solver
        self._variables = variables

    def answer(self, query: Sentence) -> Answer | None:
        """None for a query that has to go the long way."""
        denials = denials_of(query, self._variables)
        if denials is None or self._solver.is_broken:
            return None
        model = self.falsify(denials)
        if model is None:
            return Answer(query, True)
        return Answer(query, False, NamedModel(model, self._variables, NO_SYMBOLS))

    def falsify(self, denials: Denials) -> Model | None:
        for denial in denials:
            if self._solver.solve(denial):
                return self._solver.model()
        return None
