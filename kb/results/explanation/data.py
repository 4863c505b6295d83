"""The fields of an explanation and its parts. The renderers read these."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from cnf.entry import Entry
from cnf.sentence import Sentence, Symbol
from kb.results.answer import Answer

METHODS = ("resolution", "forward", "backward")


class StepContext(NamedTuple):
    """The suppositions that a step stands under, and how it reads under them."""

    claim: Sentence  # without what is supposed
    scope: tuple[tuple[Sentence, ...], ...]  # what is supposed, outermost first
    given: tuple[Sentence, ...]  # the supposed literals that the step itself uses
    part: Sentence | None  # what it uses of its premise
    premise: Entry | None


class Pop(NamedTuple):
    """One iteration of forward chaining.

    Attributes:
        symbol: The symbol taken from the agenda. None in the first, whose agenda is the facts.
        fired: The rules for which it was the last missing condition.
        agenda: The first few symbols on the agenda afterwards.
        waiting: The length of the whole agenda.
    """

    symbol: Sentence | None
    fired: tuple[Sentence, ...]
    agenda: tuple[Sentence, ...]
    waiting: int


class Attempt(NamedTuple):
    """One line of the goal tree of backward chaining.

    Attributes:
        depth: The number of goals that are open above this one.
        goal: The symbol to prove.
        rule: The rule that is tried, or None if none is.
        outcome: "proved", "failed", "fact", "no rule", "cycle", "proved before" or "failed before".
    """

    depth: int
    goal: Sentence
    rule: Sentence | None
    outcome: str


@dataclass(frozen=True)
class Step:
    """One step of an explanation: a sentence that follows from some premises and earlier steps.

    Attributes:
        number: Its number in the explanation, from 1.
        sentence: What it concludes. Under a supposition this is an implication.
        rule: "forward", "contradiction", "lemma", "cases", "tautology" or "search". In a proof by
            resolution it is "clause" (of a premise), "denial" (a clause of the negated query) or
            "resolution".
        premises: The entries that it cites.
        steps: The earlier steps that it cites.
        pivot: The symbol that a resolution step resolves on, and otherwise None.

    Examples:
        >>> from kb import KnowledgeBase
        >>> step = KnowledgeBase(["P => Q", "P"]).why("Q").steps[-1]
        >>> str(step.sentence), step.rule, [str(entry) for entry in step.premises]
        ('Q', 'forward', ['P => Q', 'P'])
    """

    number: int
    sentence: Sentence
    rule: str
    premises: tuple[Entry, ...]
    steps: tuple[Step, ...] = field(repr=False, compare=False)
    pivot: Symbol | None = None
    _setting: StepContext | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True, eq=False, repr=False)
class ExplanationData:
    """The fields of `Explanation`, which documents them. Pickles rely on their names and order."""

    answer: Answer
    premises: list[Entry] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    minimal: bool = True
    cut_short: str | None = None
    _shown_symbols: tuple[str, ...] = ()  # of the counterexample
    method: str | None = None
    opposite: ExplanationData | None = None
    agenda: tuple[Pop, ...] = ()
    goals: tuple[Attempt, ...] = ()
    _bare_clauses: frozenset[int] = frozenset()  # the indices of premises that came from DIMACS
