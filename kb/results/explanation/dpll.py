"""The clauses and the search tree of `why(method="dpll")`, as text and JSON."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from cnf.errors import shorten
from cnf.sentence import Not, Sentence
from kb.results.describe import counted, entry_json, entry_line, indent, literals
from kb.results.explanation.data import Clause, DpllRun, SearchStep
from kb.results.search_steps import LITERALS_SHOWN, clause_text, step_level, step_text

_LONGEST_SENTENCE = 400


def run_remarks(run: DpllRun) -> Iterator[str]:
    if run.left_out:
        yield (
            "the knowledge base is large, so only a minimal set of premises is shown, "
            f"without {counted(run.left_out, 'other sentence')}"
        )
    if any(variable.name is None for variable in run.variables):
        yield (
            "the CNF of some sentences would be too large, so they are encoded with auxiliary "
            "variables, each shown as what it stands for"
        )


def run_lines(run: DpllRun, query: Sentence) -> Iterator[str]:
    yield from clause_lines(run, query)
    if run.steps:
        yield "search:"
    for step in run.steps:
        yield f"  {indent(step_level(step.kind, step.depth))}{step_line(run, step)}"
    yield from conclusion_lines(run, query)


def clause_lines(run: DpllRun, query: Sentence) -> Iterator[str]:
    yield f"clauses of the knowledge base and the negated query:{'' if run.clauses else ' none'}"
    for origin, clauses in groupby(run.clauses, lambda clause: _origin(run, clause, query)):
        yield f"  {origin}"
        for clause in clauses:
            yield f"    {clause.number}. {_clause(run, clause, None)}"


def step_line(run: DpllRun, step: SearchStep) -> str:
    literal = None if step.literal is None else run.literal_text(step.literal)
    if step.clause is None:
        return step_text(step.kind, literal, None)
    text = _clause(run, run.clauses[step.clause - 1], LITERALS_SHOWN)
    cited = f"clause {step.clause}" if text == literal else f"clause {step.clause} ({text})"
    return step_text(step.kind, literal, cited)


def conclusion_lines(run: DpllRun, query: Sentence) -> Iterator[str]:
    goal = shorten(str(query), _LONGEST_SENTENCE)
    if not run.complete:
        yield f"the search goes on: only its first {counted(len(run.steps), 'step')} are shown"
    elif run.model is None:
        yield f"every branch ends in a conflict, so the clauses have no model: {goal} is entailed"
    else:
        values = literals(run.model, run.model)
        if len(values) < sum(variable.name is not None for variable in run.variables):
            values.append("any values for the other symbols" if values else "any values")
        yield f"every clause is true in the model: {', '.join(values) or 'no symbols to set'}"
        yield f"so {goal} is not entailed"


def run_json(run: DpllRun) -> dict[str, Any]:
    return {
        "variables": [
            {"number": number, **variable._asdict()}
            for number, variable in enumerate(run.variables, 1)
        ],
        "clauses": [
            {
                "number": clause.number,
                "literals": clause.literals,
                "text": _clause(run, clause, None),
                "entry": None if clause.entry is None else entry_json(clause.entry),
                "defines": clause.defines,
            }
            for clause in run.clauses
        ],
        "steps": [{**step._asdict(), "text": step_line(run, step)} for step in run.steps],
        "complete": run.complete,
        "model": run.model,
        "left_out": run.left_out,
    }


def _clause(run: DpllRun, clause: Clause, most: int | None) -> str:
    return clause_text(list(map(run.literal_text, clause.literals)), most)


def _origin(run: DpllRun, clause: Clause, query: Sentence) -> str:
    if clause.entry is not None:
        return f"from {entry_line(clause.entry, _LONGEST_SENTENCE)}"
    if clause.defines is not None:
        return f"from the definition of {run.literal_text(clause.defines)}"
    return f"from the negated query {shorten(str(Not(query)), _LONGEST_SENTENCE)}"
