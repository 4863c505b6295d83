"""The questions that one call of a configurator asks, which share its time limit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from cnf.errors import InconsistentError, UndecidedError
from cnf.sentence import Sentence
from kb.configuration.choices import read_choices
from kb.engine.engine import Engine
from kb.engine.fast_path import entails, is_consistent
from kb.questions.backbone import backbone
from solvers.budget import Budget
from solvers.method import complete_method

if TYPE_CHECKING:
    from kb.knowledge_base import KnowledgeBase
    from kb.results.explanation import Explanation

Choices = tuple[Sentence, ...]


class Inquiry:
    def __init__(self, kb: KnowledgeBase, solver: str, timeout: float | None, seed: int) -> None:
        self.budget, self._method = Budget(timeout), complete_method("configure", solver, seed)
        self._kb, self._solver, self._seed = kb, solver, seed
        self._consult = kb._session.consult

    def read(self, given: object, may_be_unknown: bool = False) -> list[Sentence]:
        known = self._consult(Engine.in_order, self.budget)
        return read_choices(given, known, self._kb.constants, may_be_unknown)

    def open(self, forced: Mapping[str, bool]) -> tuple[str, ...]:
        known = self._consult(Engine.in_order, self.budget)
        return tuple([name for name in known if name not in forced])

    def forced(self, choices: Choices) -> dict[str, bool] | None:
        """None if there is no model."""
        try:
            with self._kb.assuming(choices):
                return dict(self._consult(backbone, self.budget, self._method))
        except InconsistentError:
            return None

    def is_possible(self, choices: Choices) -> bool:
        self.budget.check()
        with self._kb.assuming(choices):
            return bool(self._consult(is_consistent, self.budget, self._method))

    def follows(self, query: Sentence) -> bool:
        answer = self._consult(entails, self.budget, query, self._method)
        if answer.entailed is None:
            raise UndecidedError(answer.reason)
        return bool(answer)

    def in_the_way(self, kept: Choices, others: Choices) -> Choices:
        """A minimal correction set among `others`, given that `kept` has a model.

        Each is kept if it fits with those before it. Halving finds the few that do not.
        """
        if self.is_possible((*kept, *others)):
            return ()
        if len(others) == 1:
            return others
        older, newer = others[: len(others) // 2], others[len(others) // 2 :]
        dropped = self.in_the_way(kept, older)
        return *dropped, *self.in_the_way((*kept, *without(older, dropped)), newer)

    def why(self, choices: Choices, query: Sentence) -> Explanation:
        self.budget.check()
        timeout = max(self.budget.remaining, 1e-6) if self.budget.is_limited else None
        with self._kb.assuming(choices):
            return self._kb.why(query, solver=self._solver, timeout=timeout, seed=self._seed)


def without(choices: Choices, others: Choices) -> Choices:
    left_out = set(others)
    return tuple(each for each in choices if each not in left_out)
