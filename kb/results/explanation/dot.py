"""An explanation as a Graphviz graph. A box holds a supposition's steps or a schema's instances.

A large graph would be mostly edges, and far wider than any screen. So its steps stand in one
column and cite their grounds by number, and a premise stands beside its first use.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from textwrap import wrap

from cnf.entry import ToldSchema
from cnf.errors import shorten
from cnf.sentence import Sentence
from kb.results.explanation.data import DpllRun, ExplanationData
from kb.results.explanation.dpll import clause_lines, conclusion_lines, step_line
from kb.results.explanation.outline import Line, Outline
from kb.results.explanation.rendering import proof_in, remarks
from kb.results.instances import schema_text
from kb.results.search_steps import BRANCHING_KINDS

_COLUMNS = 44
_LONGEST_LABEL = 220
_MOST_APART = 2  # when a line cites more premises, they share one box
_MOST_IN_BOX, _SHOWN_IN_BOX = 10, 4
_MOST_LINKED = 30  # with more lines and premises, the steps stand in one column


def as_dot(explanation: ExplanationData, most: int | None) -> str:
    title = _label([str(explanation.answer), *remarks(explanation)], 2 * _COLUMNS)
    header = [
        "digraph why {",
        f"  label={title};",
        "  labelloc=t;",
        "  node [shape=box, style=rounded];",
    ]
    if explanation.dpll is None:
        body = _proof_graph(Outline(proof_in(explanation)), most)
    else:
        body = _search_tree(explanation.dpll, explanation.answer.query)
    return "\n".join([*header, *body, "}", ""])


def _search_tree(run: DpllRun, query: Sentence) -> list[str]:
    """A node is a branch: its decision, and the steps up to the next decision."""
    branches: list[list[str]] = [[]]
    path = [0]  # the branch at each depth, from the root
    edges = ["  clauses -> branch0;"]
    for step in run.steps:
        if step.kind in BRANCHING_KINDS:
            del path[step.depth :]
            edges.append(f"  branch{path[-1]} -> branch{len(branches)};")
            path.append(len(branches))
            branches.append([])
        branches[-1].append(step_line(run, step))
    return [
        "  ordering=out;",
        f'  clauses [style="", label={_left_label(clause_lines(run, query))}];',
        *(
            f"  branch{index} [label={_left_label(texts or ['start'])}];"
            for index, texts in enumerate(branches)
        ),
        f'  end [style="", label={_label(conclusion_lines(run, query))}];',
        *edges,
        f"  branch{path[-1]} -> end [style=dashed];",
    ]


def _proof_graph(outline: Outline, most: int | None) -> list[str]:
    lines = list(outline.lines(most))
    premises = outline.premise_lines(is_brief=True)
    folded = {number: fold for fold in outline.folds() for number in fold}
    is_column = len(lines) + len({fold[0] for fold in folded.values()}) > _MOST_LINKED
    dot = list(_nodes(lines, is_column)) if lines else ['  nothing [shape=none, label=""];']
    numbered = [line for line in lines if line.steps]
    users: dict[int, list[int]] = defaultdict(list)
    for line in numbered:
        for number in outline.premise_numbers(line.steps):
            users[number].append(line.steps[0].number)
    schemas = outline.schemas()
    boxes: dict[ToldSchema, list[str]] = defaultdict(list)
    alike: dict[tuple[object, tuple[int, ...]], list[int]] = defaultdict(list)
    for number in range(1, len(premises) + 1):
        kind = folded[number][0] if len(folded[number]) > 1 else 0
        alike[(kind, schemas[number - 1]), tuple(users[number][: 1 if is_column else None])].append(
            number
        )
    edges = list(_edges(numbered, is_column))
    for (_, targets), numbers in alike.items():
        for box in [numbers] if len(numbers) > _MOST_APART else [[each] for each in numbers]:
            shown = box[:_SHOWN_IN_BOX] if most is not None and len(box) > _MOST_IN_BOX else box
            texts = [f"{outline.names[number]}. {premises[number - 1]}" for number in shown]
            if len(box) > len(texts):
                texts.append(f"and {len(box) - len(texts):,} more")
            schema = schemas[box[0] - 1]
            nodes = boxes[schema] if schema else dot
            nodes.append(f'  P{box[0]} [shape=box, style="", label={_label(texts)}];')
            edges += [f"  P{box[0]} -> {target};" for target in targets]
    clusters = []
    for index, (schema, nodes) in enumerate(boxes.items()):
        label = _label([schema_text(schema)])
        opening = f"  subgraph cluster_schema{index} {{ label={label}; labeljust=l; style=dashed;"
        clusters += [opening, *nodes, "  }"]
    if lines and not lines[-1].steps:
        edges.append(f"  {numbered[-1].steps[0].number} -> end;")
    return [*dot, *clusters, *edges]


def _nodes(lines: list[Line], is_column: bool) -> Iterator[str]:
    depth = 0
    for index, line in enumerate(lines):
        yield from ["  }"] * (depth - line.depth)
        depth = line.depth + 1 if line.opens else line.depth
        if line.opens:
            yield (
                f"  subgraph cluster{index} "
                f"{{ label={_label([line.text])}; labeljust=l; color=gray;"
            )
        elif line.steps:
            texts = [f"{line.number}. {line.text}"]
            if is_column:
                texts.append(f"({line.reason})")
            elif (name := line.steps[0].name) and line.reason.endswith(name):
                texts.append(f"({name})")
            yield f"  {line.steps[0].number} [label={_label([*texts, *line.details])}];"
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
            style = "" if above in cited else ", style=invis"
            yield f"  {above} -> {node} [weight=9{style}];"


def _label(texts: Iterable[str], columns: int = _COLUMNS) -> str:
    return '"' + "\\n".join(_escaped_lines(texts, columns)) + '"'


def _left_label(texts: Iterable[str]) -> str:
    return '"' + "".join(f"{line}\\l" for line in _escaped_lines(texts, 2 * _COLUMNS)) + '"'


def _escaped_lines(texts: Iterable[str], columns: int) -> Iterator[str]:
    """Graphviz reads backslash escapes and HTML entities in a label."""
    for text in texts:
        for line in wrap(shorten(text, _LONGEST_LABEL), columns):
            yield line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
