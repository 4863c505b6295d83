"""An explanation as a Graphviz graph. A supposition is a box around its steps.

A large graph would be mostly edges, and far wider than any screen. So its steps stand in one
column and cite their grounds by number, and a premise stands beside its first use.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from textwrap import wrap

from cnf.errors import shorten
from kb.results.explanation.data import ExplanationData
from kb.results.explanation.outline import Line, Outline
from kb.results.explanation.rendering import proof_in, remarks

_COLUMNS = 44
_LONGEST_LABEL = 220
_MOST_APART = 2  # more premises of one line share a box
_SHOWN_IN_BOX = 4
_MOST_LINKED = 30  # lines and premises


def as_dot(explanation: ExplanationData) -> str:
    outline = Outline(proof_in(explanation))
    lines, premises = list(outline.lines()), outline.premise_lines(is_brief=True)
    is_column = len(lines) + len(premises) > _MOST_LINKED
    title = _label([str(explanation.answer), *remarks(explanation)], 2 * _COLUMNS)
    dot = [
        "digraph why {",
        f"  label={title};",
        "  labelloc=t;",
        "  node [shape=box, style=rounded];",
    ]
    dot += _nodes(lines, is_column) if lines else ['  nothing [shape=none, label=""];']
    numbered = [line for line in lines if line.steps]
    users: dict[int, list[int]] = defaultdict(list)
    for line in numbered:
        for number in outline.premise_numbers(line.steps):
            users[number].append(line.steps[0].number)
    alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for number in range(1, len(premises) + 1):
        alike[tuple(users[number][: 1 if is_column else None])].append(number)
    edges = list(_edges(numbered, is_column))
    for targets, numbers in alike.items():
        for box in [numbers] if len(numbers) > _MOST_APART else [[each] for each in numbers]:
            texts = [f"P{number}. {premises[number - 1]}" for number in box[:_SHOWN_IN_BOX]]
            texts += [f"and {len(box) - len(texts):,} more"] * (len(box) > len(texts))
            dot.append(f'  P{box[0]} [shape=box, style="", label={_label(texts)}];')
            edges += [f"  P{box[0]} -> {target};" for target in targets]
    if lines and not lines[-1].steps:
        edges.append(f"  {numbered[-1].steps[0].number} -> end;")
    return "\n".join([*dot, *edges, "}", ""])


def _nodes(lines: list[Line], is_column: bool) -> Iterator[str]:
    depth = 0
    for index, line in enumerate(lines):
        yield from ["  }"] * (depth - line.depth)
        depth = line.depth + line.opens
        if line.opens:
            yield (
                f"  subgraph cluster{index} "
                f"{{ label={_label([line.text])}; labeljust=l; color=gray;"
            )
        elif line.steps:
            texts = [f"{line.number}. {line.text}", *[f"({line.reason})"] * is_column]
            yield f"  {line.steps[0].number} [label={_label(texts)}];"
        else:
            yield f"  end [label={_label([line.text])}];"


def _edges(lines: list[Line], is_column: bool) -> Iterator[str]:
    nodes = {step.number: line.steps[0].number for line in lines for step in line.steps}
    for line in lines:
        node = line.steps[0].number
        cited = {nodes[each.number] for step in line.steps for each in step.steps} - {node}
        if not is_column:
            yield from (f"  {source} -> {node};" for source in sorted(cited))
        elif above := nodes.get(node - 1):
            yield f"  {above} -> {node} [weight=9{', style=invis' * (above not in cited)}];"


def _label(texts: Iterable[str], columns: int = _COLUMNS) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label."""
    lines = (line for text in texts for line in wrap(shorten(text, _LONGEST_LABEL), columns))
    safe = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(safe) + '"'
