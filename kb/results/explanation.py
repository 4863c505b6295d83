"""What `why` returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple

from cnf.entry import Entry
from cnf.sentence import Sentence, Symbol
from kb.results.answer import Answer

METHODS = ("resolution", "forward", "backward")


class StepContext(NamedTuple):
    """Where a step stands in an argument with suppositions, and how it reads there."""

    claim: Sentence  # without what is supposed
    scope: tuple[tuple[Sentence, ...], ...]  # what is supposed, outermost first
    given: tuple[Sentence, ...]  # the supposed literals that the step itself uses
    part: Sentence | None  # what it uses of its premise
    premise: Entry | None


class Pop(NamedTuple):
    """One turn of forward chaining. The first has no symbol, and its agenda is the facts."""

    symbol: Sentence | None
    fired: tuple[Sentence, ...]
    agenda: tuple[Sentence, ...]  # its first few
    waiting: int


class Attempt(NamedTuple):
    """One line of a goal tree."""

    depth: int
    goal: Sentence
    rule: Sentence | None
    outcome: str  # proved, failed, fact, no rule, cycle, proved before or failed before


@dataclass(frozen=True)
class Step:
    """A sentence that follows from some premises and earlier steps."""

    number: int  # from 1
    sentence: Sentence
    # forward, contradiction, lemma, cases, tautology or search; or clause, denial or resolution
    rule: str
    premises: tuple[Entry, ...]
    steps: tuple[Step, ...] = field(repr=False, compare=False)
    pivot: Symbol | None = None  # of a resolution
    _setting: StepContext | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """As a bool it is `entailed`, and raises when that is None."""

    answer: Answer
    premises: list[Entry] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)  # the last is the query, or the empty clause
    minimal: bool = True  # no premise can be left out
    cut_short: str | None = None  # why premises may be too many, or steps are skipped
    _shown_symbols: tuple[str, ...] = ()  # of the counterexample
    method: str | None = None
    opposite: Explanation | None = None  # why the query is false in every model, if it is
    agenda: tuple[Pop, ...] = ()
    goals: tuple[Attempt, ...] = ()
    _bare_clauses: frozenset[int] = frozenset()  # the places of premises that came from DIMACS

    @property
    def entailed(self) -> bool | None:
        return self.answer.entailed

    @property
    def counterexample(self) -> Mapping[str, bool] | None:
        return self.answer.counterexample

    def __bool__(self) -> bool:
        return bool(self.answer)

    def __str__(self) -> str:
        from kb.results.explanation_text import text_lines

        return "\n".join(text_lines(self))

    __repr__ = __str__

    def to_json(self) -> str:
        from kb.results.explanation_text import as_json

        return as_json(self)

    def to_dot(self) -> str:
        from kb.results.graph import as_dot

        return as_dot(self)

    def _repr_html_(self) -> str:
        from kb.results.explanation_text import as_html

        return as_html(self)


class Leap(Explanation):
    """One step from the premises to the query, for an explanation that was cut short.

    The premises may be all the entries of a large file, so they are made when they are first read.
    """

    _unlisted: Iterable[Entry]

    @classmethod
    def over(cls, premises: Iterable[Entry], answer: Answer, **others: Any) -> Explanation:
        leap = cls(answer, **others)
        del vars(leap)["premises"], vars(leap)["steps"]
        vars(leap)["_unlisted"] = premises
        return leap

    @cached_property
    def premises(self) -> list[Entry]:
        return list(self._unlisted)

    @cached_property
    def steps(self) -> list[Step]:
        return [Step(1, self.answer.query, "search", tuple(self.premises), ())]

    def __reduce__(self) -> tuple[Any, ...]:
        return Explanation, tuple(getattr(self, each.name) for each in fields(self))
