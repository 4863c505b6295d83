"""What `why` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from cnf.entry import Entry
from cnf.sentence import Sentence
from kb.answer import Answer


@dataclass(frozen=True)
class Step:
    """A sentence that follows from some premises and earlier steps."""

    number: int  # from 1
    sentence: Sentence
    rule: str  # forward, contradiction, lemma, cases, tautology or search
    premises: tuple[Entry, ...]
    steps: tuple[Step, ...] = field(repr=False, compare=False)


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """As a bool it is `entailed`, and raises when that is None."""

    answer: Answer
    premises: list[Entry] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)  # the last is the query
    minimal: bool = True  # no premise can be left out
    cut_short: str | None = None  # why premises may be too many, or steps are skipped
    _shown_symbols: tuple[str, ...] = ()  # of the counterexample

    @property
    def entailed(self) -> bool | None:
        return self.answer.entailed

    @property
    def counterexample(self) -> Mapping[str, bool] | None:
        return self.answer.counterexample

    def __bool__(self) -> bool:
        return bool(self.answer)

    def __str__(self) -> str:
        from kb.render.explanation import text_lines

        return "\n".join(text_lines(self))

    __repr__ = __str__

    def to_json(self) -> str:
        from kb.render.explanation import as_json

        return as_json(self)

    def to_dot(self) -> str:
        from kb.render.explanation import as_dot

        return as_dot(self)

    def _repr_html_(self) -> str:
        from kb.render.explanation import as_html

        return as_html(self)
