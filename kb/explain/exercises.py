"""Chooses the steps for an argument that is small enough to be an exercise."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.entry import Entry
from cnf.sentence import Iff, Sentence, size_of
from kb.explain.lines import as_steps
from kb.explain.named_rules import derive_by_named_rules
from kb.explain.tautologies import by_cases, by_rewriting
from kb.results.explanation import Step
from solvers.budget import Budget

_MOST_PREMISES = 12
_LARGEST_PREMISE = 24  # nodes
_LARGEST_QUERY = 80
_MOST_ADDED_STEPS = 6  # beyond twice as many, for the sake of named rules


def as_taught(
    steps: list[Step], premises: Sequence[Entry], query: Sentence, budget: Budget
) -> list[Step]:
    """Steps that each have a named rule, if there are such. Otherwise the given ones."""
    if len(premises) > _MOST_PREMISES or size_of(query) > _LARGEST_QUERY:
        return steps
    sentences = [entry.sentence for entry in premises]
    is_named = all(step.name and step.rule == "forward" for step in steps)
    is_direct = is_named and not any(step._setting and step._setting.scope for step in steps)
    if is_direct or any(size_of(each) > _LARGEST_PREMISE for each in sentences):
        return steps
    is_bare = steps[-1].rule == "tautology"
    last = None
    if not premises and (type(query) is not Iff or not (last := by_rewriting(query, budget))):
        last = by_cases(query, budget) if is_bare else None
    if last is None or (last.rule == "cases" and type(query) is not Iff):
        named = derive_by_named_rules(sentences, query, budget)
        most = 2 * len(as_steps(last, ()) if last else steps) + _MOST_ADDED_STEPS
        if named and (len(as_steps(named, premises)) <= most or (is_bare and not last)):
            last = named
    return as_steps(last, premises) if last else steps
