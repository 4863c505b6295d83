"""The clauses of KB ∧ ¬α and DPLL's search on them, as in chapter 7 of Russell and Norvig.

These are the last two steps of `kb/entailment.py`, with limits that keep the result readable.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cnf.encoding.auxiliary import meanings_in
from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry
from cnf.errors import LimitError, UndecidedError
from cnf.formula import Formula
from cnf.sentence import Not, Sentence, size_of
from cnf.text.names import spell_name
from kb.entailment import numbered, to_clauses
from kb.explain.cnf_size import is_small_for_sympy
from kb.results.explanation.data import Clause, DpllRun, SearchStep, Variable
from solvers.budget import Budget
from solvers.catalog import find_solver
from solvers.dpll import TraceStep
from solvers.result import Status
from solvers.running import solve_within

SMALL_CLAUSES = 100  # with more, an entailed query is shown with its premises only
MOST_CLAUSES = 500
MOST_STEPS = 1000
_MOST_NODES = 20_000  # in all the sentences


class TooManyClausesError(UndecidedError):
    def __init__(self) -> None:
        super().__init__("there are too many clauses to show")


class _TooManyStepsError(Exception):
    """Stops the search. The verdict is known already, so the rest of it is not needed."""


def refute(
    entries: Sequence[Entry], premises: Sequence[Entry], query: Sentence, seed: int, budget: Budget
) -> DpllRun:
    """For an entailed query: a run on all the entries if it is small, or else on the premises."""
    if len(premises) == len(entries):
        return run_dpll(entries, query, seed, budget)
    try:
        run = run_dpll(entries, query, seed, budget, SMALL_CLAUSES)
    except TooManyClausesError:
        pass
    else:
        if run.complete:
            return run
    return replace(run_dpll(premises, query, seed, budget), left_out=len(entries) - len(premises))


def run_dpll(
    entries: Sequence[Entry],
    query: Sentence,
    seed: int,
    budget: Budget,
    most_clauses: int | None = None,
) -> DpllRun:
    variables, clauses = _convert(entries, query, most_clauses or MOST_CLAUSES, budget)
    steps: list[SearchStep] = []

    def record(step: TraceStep) -> None:
        if len(steps) == MOST_STEPS:
            raise _TooManyStepsError
        number = None if step.clause is None else step.clause + 1
        steps.append(SearchStep(step.kind, step.literal, step.depth, number))

    formula = Formula([clause.literals for clause in clauses], num_vars=len(variables))
    try:
        result = solve_within(formula, find_solver("dpll"), budget, seed, {"trace": record})
    except _TooManyStepsError:
        return DpllRun(variables, clauses, tuple(steps), complete=False)
    if result.status is Status.UNKNOWN:
        raise budget.expired()
    model = _last_assignment(steps, variables) if result.status is Status.SAT else None
    return DpllRun(variables, clauses, tuple(steps), model=model)


def _last_assignment(steps: list[SearchStep], variables: Sequence[Variable]) -> dict[str, bool]:
    """The values of the symbols on the branch where the search ended."""
    trail: list[tuple[int, int]] = []  # each literal with its depth
    for step in steps:
        if step.kind == "backtrack":
            trail = [(literal, depth) for literal, depth in trail if depth < step.depth]
        if step.literal is not None:
            trail.append((step.literal, step.depth))
    values = {abs(literal): literal > 0 for literal, _ in trail}
    return {
        variable.name: values[number]
        for number, variable in enumerate(variables, 1)
        if variable.name is not None and number in values
    }


def _convert(
    entries: Sequence[Entry], query: Sentence, most_clauses: int, budget: Budget
) -> tuple[tuple[Variable, ...], tuple[Clause, ...]]:
    """The clauses of each entry, then those of the negated query, then the definitions."""
    if len(entries) > most_clauses:
        raise TooManyClausesError
    origins: list[Entry | None] = [*entries, None]
    sentences = [Not(query) if entry is None else entry.sentence for entry in origins]
    if sum(map(size_of, sentences)) > _MOST_NODES:
        raise TooManyClausesError
    names = list(dict.fromkeys(name for sentence in sentences for name in sentence.symbols))

    named, owners, large = [], [], []  # an owner is an index into `sentences`
    for index, sentence in enumerate(sentences):
        budget.check()
        if is_small_for_sympy(sentence):
            own = to_clauses(sentence)
            named += own
            owners += [index] * len(own)
        else:
            large.append(Entry(sentence, label=str(index)))
        if len(named) > most_clauses:
            raise TooManyClausesError
    try:
        encoded = entries_to_cnf(large, names, budget.check)
    except LimitError:
        raise TooManyClausesError from None
    if len(named) + len(encoded) > most_clauses:
        raise TooManyClausesError
    auxiliaries, encoded_entries = meanings_in(encoded)
    owners += [int(str(entry.label)) for entry in encoded_entries]
    owners += [len(sentences)] * (len(encoded) - len(encoded_entries))

    clauses: list[Clause] = []
    owned = zip(owners, [*numbered(named, names), *encoded], strict=True)
    for owner, literals in sorted(owned, key=lambda pair: pair[0]):
        if any(-literal in literals for literal in literals):
            continue  # a tautology
        distinct = tuple(dict.fromkeys(literals))
        if owner < len(origins):
            clauses.append(Clause(len(clauses) + 1, distinct, origins[owner]))
        else:
            # An auxiliary variable is numbered after the variables of its definition.
            clauses.append(Clause(len(clauses) + 1, distinct, None, max(map(abs, literals))))
    return _variables(names, auxiliaries), tuple(clauses)


def _variables(names: list[str], auxiliaries: dict[int, tuple[str, str]]) -> tuple[Variable, ...]:
    variables = [Variable(name, spell_name(name), f"~{spell_name(name)}") for name in names]
    seen: Counter[str] = Counter()
    for _, (negation, text) in sorted(auxiliaries.items()):
        # Long meanings are shortened, so two variables may read the same.
        seen.update([text, negation])
        count = max(seen[text], seen[negation])
        suffix = f"#{count}" if count > 1 else ""
        variables.append(Variable(None, text + suffix, negation + suffix))
    return tuple(variables)
