"""An explanation as text, JSON, Graphviz DOT and HTML. Premises are P1, P2, ...; steps 1, 2, ..."""

from __future__ import annotations

import json
from collections.abc import Iterator

from cnf.errors import shorten
from kb.explain.explanation import Explanation, Step
from kb.render.describe import INCONSISTENT, counterexample_line, entry_json, entry_line

_LONGEST_NODE = 120
_WORDING = {
    "forward": "from {}",
    "lemma": "since the opposite is impossible, by {}",
    "contradiction": "by the contradiction in {}",
    "cases": "by the cases {}",
    "search": "from {}, by a search that is not shown",
    "tautology": "true in every model",
}


def text_lines(explanation: Explanation) -> Iterator[str]:
    yield str(explanation.answer)
    yield from (f"  {remark}" for remark in _remarks(explanation))
    if explanation.premises:
        yield "  premises:"
    for number, entry in enumerate(explanation.premises, 1):
        yield f"    P{number}. {entry_line(entry)}"
    if explanation.steps:
        yield "  steps:"
    for step, grounds in _cited(explanation):
        yield f"    {step.number}. {step.sentence}   ({_justify(step, grounds)})"


def as_json(explanation: Explanation) -> str:
    answer = explanation.answer
    steps = [
        {
            "number": step.number,
            "sentence": str(step.sentence),
            "rule": step.rule,
            "premises": [int(ground[1:]) for ground in grounds if ground.startswith("P")],
            "steps": [earlier.number for earlier in step.steps],
        }
        for step, grounds in _cited(explanation)
    ]
    premises = enumerate(explanation.premises, 1)
    return json.dumps(
        {
            "query": str(answer.query),
            "entailed": answer.entailed,
            "inconsistent": answer.inconsistent,
            "counterexample": None
            if answer.counterexample is None
            else dict(answer.counterexample),
            "premises": [{"number": number, **entry_json(entry)} for number, entry in premises],
            "steps": steps,
            "minimal": explanation.minimal,
            "cut_short": explanation.cut_short,
        }
    )


def as_dot(explanation: Explanation) -> str:
    title = _dot_text(str(explanation.answer), *_remarks(explanation))
    lines = ["digraph why {", f"  label={title};", "  labelloc=t;"]
    if not explanation.steps:
        lines.append('  nothing [shape=none, label=""];')
    for number, entry in enumerate(explanation.premises, 1):
        lines.append(
            f"  P{number} [shape=box, label={_dot_text(f'P{number}. {entry_line(entry)}')}];"
        )
    for step, grounds in _cited(explanation):
        lines.append(f"  {step.number} [label={_dot_text(f'{step.number}. {step.sentence}')}];")
        lines += [f"  {ground} -> {step.number};" for ground in grounds]
    return "\n".join([*lines, "}", ""])


def as_html(explanation: Explanation) -> str:
    rows = [
        _html_row(f"P{number}", entry_line(entry), "premise")
        for number, entry in enumerate(explanation.premises, 1)
    ]
    rows += [
        _html_row(str(step.number), str(step.sentence), _justify(step, grounds))
        for step, grounds in _cited(explanation)
    ]
    lines = [str(explanation.answer), *_remarks(explanation)]
    heading = "".join(f"<p><code>{_escaped(line)}</code></p>" for line in lines)
    return f"<div>{heading}<table>{''.join(rows)}</table></div>"


def _remarks(explanation: Explanation) -> Iterator[str]:
    if explanation.counterexample is not None:
        yield counterexample_line(explanation.counterexample, explanation._shown_symbols)
        yield "abduce lists what would make it follow"
    if explanation.answer.inconsistent:
        yield INCONSISTENT
    if explanation.entailed is None:
        yield str(explanation.cut_short)
    elif not explanation.minimal:
        yield f"{explanation.cut_short}: some of these premises may not be needed"
    elif explanation.cut_short:
        yield f"{explanation.cut_short}: the steps are left out"


def _cited(explanation: Explanation) -> Iterator[tuple[Step, list[str]]]:
    names = {id(entry): f"P{number}" for number, entry in enumerate(explanation.premises, 1)}
    for step in explanation.steps:
        earlier = [str(each.number) for each in step.steps]
        yield step, [names[id(entry)] for entry in step.premises] + earlier


def _justify(step: Step, grounds: list[str]) -> str:
    return _WORDING[step.rule].format(", ".join(grounds) or "nothing")


def _dot_text(*lines: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label."""
    shown = (shorten(line, _LONGEST_NODE) for line in lines)
    safe = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in shown)
    return '"' + "\\n".join(safe) + '"'


def _html_row(name: str, sentence: str, remark: str) -> str:
    cell = '<td style="text-align:left">'
    code = f"<code>{_escaped(sentence)}</code>"
    return f"<tr><th>{name}</th>{cell}{code}</td>{cell}{remark}</td></tr>"


def _escaped(text: str) -> str:
    from html import escape

    return escape(text)
