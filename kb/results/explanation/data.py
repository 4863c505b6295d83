"""The fields of an explanation and its parts. The renderers read these."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from cnf.entry import Entry
from cnf.sentence import Sentence, Symbol
from kb.results.answer import Answer
from kb.results.search_steps import literal_in_notation

if TYPE_CHECKING:
    from fractions import Fraction

METHODS = ("resolution", "forward", "backward", "dpll")


class StepContext(NamedTuple):
    """The suppositions that a step stands under, and how it reads under them."""

    claim: Sentence  # without what is supposed
    scope: tuple[tuple[Sentence, ...], ...]  # what is supposed, outermost first
    given: tuple[Sentence, ...]  # the supposed literals that the step itself uses
    part: Sentence | None  # what it uses of its premise
    premise: Entry | None


class Addend(NamedTuple):
    """One inequality of a step that adds inequalities.

    With the multipliers, no term weighs more in the "at least" addends of a step than in its "at
    most" addends. Yet the totals of the former add up to more, which is the contradiction.

    Attributes:
        origin: "rule" if it follows from `premises`, given the literals that the step cites, and
            "denial" if it also needs the negated query. "true" or "false" if its terms are known
            to have that value. "unlimited" if it only says that each term counts at most once.
        at_least: Whether the weights of the true terms sum to at least `bound`, or else at most.
        bound: The bound.
        terms: Each weight with its sentence.
        multiplier: How many times it is added.
        premises: The entries that state it.
    """

    origin: str
    at_least: bool
    bound: int | Fraction
    terms: tuple[tuple[int | Fraction, Sentence], ...]
    multiplier: int | Fraction = 1
    premises: tuple[Entry, ...] = ()

    @property
    def total(self) -> int | Fraction:
        """The bound times the multiplier."""
        return self.bound * self.multiplier

    @property
    def is_weighted(self) -> bool:
        """Whether a term has a weight other than 1 or -1."""
        return any(abs(weight) != 1 for weight, _ in self.terms)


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


class Variable(NamedTuple):
    """A variable of the clauses that DPLL searches.

    Attributes:
        name: The name of its symbol, or None for an auxiliary variable.
        text: How its positive literal is shown. An auxiliary variable is shown by its meaning.
        negation: How its negative literal is shown.
    """

    name: str | None
    text: str
    negation: str


class Clause(NamedTuple):
    """One clause of KB ∧ ¬α. If `entry` and `defines` are None, it comes from the negated query.

    Attributes:
        number: Its number, from 1.
        literals: Its literals, numbered as in DIMACS: -3 is the negation of the third variable.
        entry: The entry that it comes from, or None.
        defines: The auxiliary variable whose definition it is part of, or None.
    """

    number: int
    literals: tuple[int, ...]
    entry: Entry | None
    defines: int | None = None


class SearchStep(NamedTuple):
    """One step of DPLL's search. A backtrack undoes a decision and assigns its negation.

    Attributes:
        kind: "decision", "unit", "pure", "conflict" or "backtrack".
        literal: The literal that it makes true, or None for a conflict.
        depth: The number of decisions in force after it.
        clause: The number of the unit clause or of the false clause, and otherwise None.
    """

    kind: str
    literal: int | None
    depth: int
    clause: int | None


@dataclass(frozen=True)
class DpllRun:
    """The clauses of KB ∧ ¬α and DPLL's search on them: the `dpll` of an `Explanation`.

    Attributes:
        variables: The variables 1, 2, ...: the symbols, and then any auxiliary variables.
        clauses: The clauses, without tautologies.
        steps: The search tree, depth first.
        complete: False if the search was too long, and only its first steps are here.
        model: The values that made every clause true, or None if the steps reach no model. A
            symbol that is not in it may have either value.
        left_out: How many entries have no clauses here. Unless it is 0, the clauses are those of
            the minimal premises and the negated query.

    Examples:
        >>> from kb import KnowledgeBase
        >>> run = KnowledgeBase(["P => Q", "P"]).why("Q", method="dpll").dpll
        >>> [clause.literals for clause in run.clauses], [step.kind for step in run.steps]
        ([(-1, 2), (1,), (-2,)], ['unit', 'unit', 'conflict'])
    """

    variables: tuple[Variable, ...]
    clauses: tuple[Clause, ...]
    steps: tuple[SearchStep, ...]
    complete: bool = True
    model: dict[str, bool] | None = None
    left_out: int = 0

    def literal_text(self, literal: int) -> str:
        """A literal in the words of the knowledge base.

        Args:
            literal: A literal of a clause or of a step.

        Returns:
            Its text, such as "~P".

        Examples:
            >>> from kb import KnowledgeBase
            >>> KnowledgeBase("P").why("P", method="dpll").dpll.literal_text(-1)
            '~P'
        """
        variable = self.variables[abs(literal) - 1]
        return literal_in_notation(variable.text if literal > 0 else variable.negation)


@dataclass(frozen=True)
class Step:
    """One step of an explanation: a sentence that follows from some premises and earlier steps.

    Attributes:
        number: Its number in the explanation, from 1.
        sentence: What it concludes. Under a supposition this is an implication.
        rule: "forward", "contradiction", "lemma", "cases", "sum", "tautology" or "search". In a
            proof by resolution it is "clause" (of a premise), "denial" (a clause of the negated
            query) or "resolution".
        premises: The entries that it cites.
        steps: The earlier steps that it cites.
        pivot: The symbol that a resolution step resolves on, and otherwise None.
        addends: The inequalities that a step of the rule "sum" adds up to a contradiction.
        name: The usual name of its rule or law, such as "modus ponens", or None if it has none.
            Under a supposition, it names the step to the conclusion of the implication.

    Examples:
        >>> from kb import KnowledgeBase
        >>> step = KnowledgeBase(["P => Q", "P"]).why("Q").steps[-1]
        >>> str(step.sentence), step.rule, [str(entry) for entry in step.premises]
        ('Q', 'forward', ['P => Q', 'P'])
        >>> step.name
        'modus ponens'
    """

    number: int
    sentence: Sentence
    rule: str
    premises: tuple[Entry, ...]
    steps: tuple[Step, ...] = field(repr=False, compare=False)
    pivot: Symbol | None = None
    _setting: StepContext | None = field(default=None, repr=False, compare=False)
    addends: tuple[Addend, ...] = field(default=(), repr=False)
    name: str | None = field(default=None, repr=False, compare=False)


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
    dpll: DpllRun | None = None
    _names: tuple[str, ...] = ()  # of the premises, if the reader knows them by their positions
    _needs_knowledge: bool = False  # the query is an argument that is not valid by itself
    _law: str | None = None  # that the query is an instance of
