"""An explanation as text, JSON and HTML."""

from __future__ import annotations

import sys
from collections.abc import Container, Iterator
from typing import Any

from kb.results import html
from kb.results.describe import INCONSISTENT, counterexample_line, entry_json, indent
from kb.results.explanation.chaining import trace_json, trace_lines
from kb.results.explanation.data import ExplanationData, Step
from kb.results.explanation.dpll import run_json, run_lines, run_remarks
from kb.results.explanation.outline import Line, Outline
from kb.results.explanation.sums import sum_json
from kb.results.instances import schema_line


def text_lines(explanation: ExplanationData, most: int | None) -> Iterator[str]:
    yield str(explanation.answer)
    yield from (f"  {line}" for line in (*remarks(explanation), *_trace(explanation)))
    if explanation.dpll is not None:
        return
    proof = proof_in(explanation)
    outline = Outline(proof)
    if proof.premises:
        yield "  premises:"
    yield from premise_lines(outline, most)
    if proof.steps:
        yield "  steps:"
    yield from step_lines(outline, most)


def premise_lines(
    outline: Outline, most: int | None, left_out: Container[int] = ()
) -> Iterator[str]:
    for schema, rows in outline.premise_groups(most, left_out):
        if schema:
            yield f"    {schema_line(schema)}"
        yield from (f"    {'  ' if schema else ''}{name}. {line}" for name, line in rows)


def step_lines(outline: Outline, most: int | None) -> Iterator[str]:
    for each in outline.lines(most):
        text = f"{each.number}. {each.text}   ({each.reason})" if each.steps else each.text
        yield f"    {indent(each.depth)}{text}"
        yield from (f"    {indent(each.depth)}     {line}" for line in each.details)


def explanation_json(explanation: ExplanationData) -> dict[str, Any]:
    answer, outline, opposite = explanation.answer, Outline(explanation), explanation.opposite
    steps = [
        {
            "number": step.number,
            "sentence": str(step.sentence),
            "rule": step.rule,
            "name": step.name,
            **_supposition_json(step),
            "premises": outline.premise_numbers([step]),
            "steps": [earlier.number for earlier in step.steps],
            **({} if step.pivot is None else {"pivot": step.pivot.name}),
            **({"sum": sum_json(step, outline.names)} if step.addends else {}),
        }
        for step in explanation.steps
    ]
    premises, model = enumerate(explanation.premises, 1), answer.counterexample
    return {
        "query": str(answer.query),
        "entailed": answer.entailed,
        "inconsistent": answer.inconsistent,
        "counterexample": None if model is None else dict(model.items()),
        "premises": [
            {"number": number, **entry_json(entry), "name": outline.names[number]}
            for number, entry in premises
        ],
        "steps": steps,
        "outline": [_line_json(line) for line in outline.lines(most=None)],
        "remarks": list(_caveats(explanation)),
        "minimal": explanation.minimal,
        "cut_short": explanation.cut_short,
        "method": explanation.method,
        "opposite": None if opposite is None else explanation_json(opposite),
        **trace_json(explanation),
        **({} if explanation.dpll is None else {"dpll": run_json(explanation.dpll)}),
    }


def _line_json(line: Line) -> dict[str, Any]:
    """A line that opens or closes a supposition has no step."""
    return {
        "step": line.steps[0].number if line.steps else None,
        "depth": line.depth,
        "text": line.text,
        "reason": line.reason,
        "details": list(line.details),
    }


def _supposition_json(step: Step) -> dict[str, Any]:
    if step._setting is None or not step._setting.scope:
        return {}
    claim, scope, given, _, _ = step._setting
    supposed = [str(each) for level in scope for each in level]
    return {"supposed": supposed, "given": list(map(str, given)), "claim": str(claim)}


def as_html(explanation: ExplanationData) -> str:
    heading = [html.code(str(explanation.answer)), *map(html.text, remarks(explanation))]
    trace = "\n".join(_trace(explanation))
    rows = _html_rows(Outline(proof_in(explanation))) if explanation.dpll is None else []
    return html.block(
        *map(html.paragraph, heading),
        f"<pre>{html.text(trace)}</pre>" if trace else "",
        html.table(rows) if rows else "",
    )


def _html_rows(outline: Outline) -> list[str]:
    rows = []
    # A page has no flag that would unfold a group, so only the folds of a sum are kept.
    for schema, premises in outline.premise_groups(most=sys.maxsize):
        if schema:
            rows.append(html.row(["", html.code(schema_line(schema)), "schema"]))
        for name, premise in premises:
            cell = html.code(premise)
            cell = f'<div style="margin-left:1.5em">{cell}</div>' if schema else cell
            rows.append(html.row([f"<b>{name}</b>", cell, "premise"]))
    for line in outline.lines(most=None):
        cell = html.code(line.text) + "".join(
            f"<div>{html.text(each)}</div>" for each in line.details
        )
        text = f'<div style="margin-left:{1.5 * line.depth}em">{cell}</div>'
        rows.append(html.row([f"<b>{line.number}</b>", text, html.text(line.reason)]))
    return rows


def _trace(explanation: ExplanationData) -> Iterator[str]:
    if explanation.dpll is None:
        return trace_lines(explanation)
    return run_lines(explanation.dpll, explanation.answer.query)


def proof_in(explanation: ExplanationData) -> ExplanationData:
    return explanation if explanation.opposite is None else explanation.opposite


def remarks(explanation: ExplanationData) -> Iterator[str]:
    proof = proof_in(explanation)
    if explanation.answer.counterexample is not None:
        yield counterexample_line(explanation.answer.counterexample, explanation._shown_symbols)
        if proof is explanation:
            yield "abduce lists what would make it follow"
        else:
            yield f"the opposite follows: {proof.answer.query}"
    yield from _caveats(explanation)


def _caveats(explanation: ExplanationData) -> Iterator[str]:
    """The remarks on the proof, without those on the counterexample."""
    proof = proof_in(explanation)
    if explanation._needs_knowledge:
        yield "the argument is not valid by itself: it needs the knowledge base"
    if proof._law:
        yield f"it is an instance of a law: {proof._law}"
    if proof.answer.inconsistent:
        yield INCONSISTENT
    if proof is not explanation and explanation.cut_short:
        yield f"{explanation.cut_short}: the search is left out"
    if explanation.dpll is not None:
        yield from run_remarks(explanation.dpll)
    elif proof.answer.entailed is None:
        yield str(proof.cut_short)
    elif not proof.minimal:
        yield (
            f"{proof.cut_short or 'chaining takes the first proof'}: some of these premises may "
            f"not be needed"
        )
    elif proof.cut_short:
        yield f"{proof.cut_short}: the steps are left out"
