"""An explanation as a Graphviz graph. A supposition is a box around its steps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from textwrap import wrap

from cnf.errors import shorten
from kb.explain.explanation import Explanation
from kb.render.argument import Argument
from kb.render.explanation import proof_in, remarks

_COLUMNS = 44
_LONGEST_LABEL = 220
_MOST_APART = 3  # more premises of one line share a box
_SHOWN_IN_BOX = 4


def as_dot(explanation: Explanation) -> str:
    argument = Argument(proof_in(explanation))
    lines, premises = list(argument.lines()), argument.premise_lines()
    title = _label([str(explanation.answer), *remarks(explanation)], 2 * _COLUMNS)
    dot = [
        "digraph why {",
        f"  label={title};",
        "  labelloc=t;",
        "  node [shape=box, style=rounded];",
    ]
    if not lines:
        dot.append('  nothing [shape=none, label=""];')
    nodes: dict[int, int] = {}  # by step
    users: dict[int, list[int]] = defaultdict(list)  # by premise
    edges: dict[tuple[object, int], None] = {}
    depth = 0
    for place, line in enumerate(lines):
        dot += ["  }"] * (depth - line.depth)
        depth = line.depth + line.opens
        if line.opens:
            dot.append(f"  subgraph cluster{place} {{ label={_label([line.text])}; color=gray;")
        elif line.steps:
            node = line.steps[0].number
            dot.append(f"  {node} [label={_label([f'{line.number}. {line.text}'])}];")
            earlier = (each.number for step in line.steps for each in step.steps)
            edges.update({(nodes[each], node): None for each in earlier if each < node})
            nodes.update(dict.fromkeys((step.number for step in line.steps), node))
            for number in argument.premise_numbers(line.steps):
                users[number].append(node)
        else:
            dot += [f"  end [label={_label([line.text])}];", f"  {node} -> end;"]
    alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for number in range(1, len(premises) + 1):
        alike[tuple(users[number])].append(number)
    for targets, numbers in alike.items():
        for box in [numbers] if len(numbers) > _MOST_APART else [[each] for each in numbers]:
            texts = [f"P{number}. {premises[number - 1]}" for number in box[:_SHOWN_IN_BOX]]
            texts += [f"and {len(box) - len(texts):,} more"] * (len(box) > len(texts))
            dot.append(f'  P{box[0]} [shape=box, style="", label={_label(texts)}];')
            edges.update({(f"P{box[0]}", target): None for target in targets})
    return "\n".join([*dot, *(f"  {source} -> {target};" for source, target in edges), "}", ""])


def _label(texts: Iterable[str], columns: int = _COLUMNS) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label."""
    lines = (line for text in texts for line in wrap(shorten(text, _LONGEST_LABEL), columns))
    safe = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(safe) + '"'
