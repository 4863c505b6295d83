"""What `why` returns, with its text, JSON, HTML and DOT."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any

from cnf.entry import Entry
from cnf.support.caching import cached_property
from cnf.text.printing_style import notation
from kb.results.answer import Answer
from kb.results.describe import MOST_LISTED
from kb.results.explanation.data import (
    METHODS,
    Addend,
    Attempt,
    ExplanationData,
    Pop,
    Step,
    StepContext,
)
from kb.results.explanation.dot import as_dot
from kb.results.explanation.rendering import as_html, explanation_json, text_lines

__all__ = [
    "METHODS",
    "Addend",
    "Attempt",
    "Explanation",
    "Pop",
    "Step",
    "StepContext",
    "explanation_json",
]


class Explanation(ExplanationData):
    """Why a query is entailed, or why it is not. `KnowledgeBase.why` returns it.

    As a bool it is `entailed`, and raises `UndecidedError` when that is None.

    Attributes:
        answer: The verdict, as `ask` gives it.
        minimal: Whether it is known that no premise can be left out.
        cut_short: Why there may be too many premises, or why steps are left out. Otherwise None.
        method: The `method` that was asked for, or None.
        opposite: The explanation of the negated query, if that is entailed instead.
        agenda: The iterations of forward chaining, with `method="forward"`.
        goals: The goal tree of backward chaining, with `method="backward"`.
        dpll: The clauses and the search tree, with `method="dpll"`. `steps` is then one step, of
            the rule "search". None with another method, or if `cut_short` says why not.

    Examples:
        >>> from kb import KnowledgeBase
        >>> print(KnowledgeBase(["P => Q", "P", "R"]).why("Q"))
        entailed: Q
          premises:
            P1. P => Q
            P2. P
          steps:
            1. Q   (from P1, P2: modus ponens)
    """

    opposite: Explanation | None
    _lazy_premises: Iterable[Entry]

    @classmethod
    def _in_one_step(cls, premises: Iterable[Entry], answer: Answer, **others: Any) -> Explanation:
        """An explanation that was cut short: one step leads from the premises to the query.

        The premises may be all the entries of a large file, so they are listed when first read.
        """
        explanation = cls(answer, **others)
        # Without these two attributes, the cached properties below compute them.
        del vars(explanation)["premises"], vars(explanation)["steps"]
        vars(explanation)["_lazy_premises"] = premises
        return explanation

    @cached_property
    def premises(self) -> list[Entry]:
        """Entries that together entail the query. Empty if it is not entailed."""
        return list(self._lazy_premises)

    @cached_property
    def steps(self) -> list[Step]:
        """The steps from the premises. The last is the query, or resolution's empty clause."""
        return [Step(1, self.answer.query, "search", tuple(self.premises), ())]

    @property
    def entailed(self) -> bool | None:
        """Whether the query is entailed, or None if that was not decided."""
        return self.answer.entailed

    @property
    def counterexample(self) -> Mapping[str, bool] | None:
        """A model of the knowledge base in which the query is false, or None."""
        return self.answer.counterexample

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """The explanation as text, as `entail why` prints it.

        Args:
            most: A long explanation with more steps than this is folded, and so are a schema's
                instances that no line cites. None folds nothing.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> next(KnowledgeBase(["P & Q"]).why("Q").lines())
            'entailed: Q'
        """
        return text_lines(self, most)

    @notation("plain")
    def to_json(self) -> str:
        """The explanation as JSON, as `entail why --json` prints it.

        Returns:
            One object on one line. Its steps cite premises and earlier steps by number.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase(["P & Q"]).why("Q").to_json())["steps"][0]["premises"]
            [1]
        """
        return json.dumps(explanation_json(self))

    def to_dot(self, most: int | None = MOST_LISTED) -> str:
        """The explanation as a Graphviz graph, as `entail why --dot` prints it.

        Args:
            most: As for `lines`. None folds nothing.

        Returns:
            The text of a DOT file.

        Examples:
            >>> from kb import KnowledgeBase
            >>> KnowledgeBase(["P & Q"]).why("Q").to_dot().splitlines()[0]
            'digraph why {'
        """
        return as_dot(self, most)

    def __bool__(self) -> bool:
        return bool(self.answer)

    def __str__(self) -> str:
        return "\n".join(self.lines())

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return as_html(self)

    def __getstate__(self) -> dict[str, Any]:
        """Lists lazy premises, so that a pickle does not hold the file that they come from."""
        return {each.name: getattr(self, each.name) for each in fields(self)}
