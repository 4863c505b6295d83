"""The steps to a normal form as a textbook shows them: one law for each line.

Brackets that associativity makes redundant are removed without a line of their own.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cnf.errors import LimitError
from cnf.rewriting import laws
from cnf.rewriting.junctions import rebuilt
from cnf.rewriting.normal_forms import in_form
from cnf.rewriting.size_limits import check_nodes
from cnf.sentence import And, Or, Sentence, postorder, size_of
from cnf.support.limits import MAX_REWRITTEN_NODES

_LONGEST_LINE = 20_000  # nodes


class Rewrite(NamedTuple):
    """One line on the way to a normal form.

    Attributes:
        sentence: The sentence after this step.
        law: The law that derives it from the previous line.
    """

    sentence: Sentence
    law: str


class _Law(NamedTuple):
    name: str
    apply: Callable[[Sentence], Sentence | None]
    where: str = "everywhere"  # or only at the "outermost" or "innermost" nodes where it applies


# The first law that applies anywhere in the sentence makes the next line.
_TO_NNF = [
    _Law("eliminate counts", laws.eliminate_count),
    _Law("eliminate ⊕", laws.eliminate_xor),
    _Law("eliminate ⇔", laws.eliminate_iff),
    _Law("eliminate ⇒", laws.eliminate_implies),
    _Law("double negation", laws.double_negation),
    _Law("De Morgan", laws.de_morgan, "outermost"),
    _Law("constants", laws.constants),
]
_SIMPLIFICATIONS = [_Law("idempotence", laws.idempotence), _Law("complement", laws.complement)]
_LAWS = {
    "nnf": _TO_NNF,
    "cnf": [
        *_TO_NNF,
        *_SIMPLIFICATIONS,
        _Law("distribute ∨ over ∧", partial(laws.distribute, Or), "innermost"),
    ],
    "dnf": [
        *_TO_NNF,
        *_SIMPLIFICATIONS,
        _Law("distribute ∧ over ∨", partial(laws.distribute, And), "innermost"),
    ],
}


def rewrites(sentence: Sentence, form: str) -> list[Rewrite]:
    """From the sentence as it is given to what `in_form` returns."""
    goal = in_form(sentence, form)
    lines = [Rewrite(sentence, "given")]
    written = 0
    try:
        while (line := _next_line(lines[-1].sentence, form, goal)) is not None:
            lines.append(line)
            written += size_of(line.sentence)
            if size_of(line.sentence) > _LONGEST_LINE or written > MAX_REWRITTEN_NODES:
                raise LimitError
    except LimitError:
        raise LimitError(
            f"the steps are too long to show, though the {form.upper()} itself is not"
        ) from None
    if lines[-1].sentence != goal:
        lines.append(Rewrite(goal, _last_law(lines[-1].sentence, goal, form)))
    return lines


def _next_line(sentence: Sentence, form: str, goal: Sentence) -> Rewrite | None:
    if size_of(sentence) > _LONGEST_LINE:
        raise LimitError
    if sentence == goal:
        return None
    for law in _LAWS[form]:
        changed = _applied(law, sentence)
        if changed is not sentence:
            return Rewrite(_applied(_Law("", laws.associativity), changed), law.name)
    return None


def _applied(law: _Law, root: Sentence) -> Sentence:
    done: dict[int, Sentence] = {}
    for node in postorder(root):
        below = rebuilt(node, [done[id(arg)] for arg in node.args])
        is_skipped = not node.args or (law.where == "innermost" and below is not node)
        changed = None if is_skipped else law.apply(node if law.where == "outermost" else below)
        done[id(node)] = below if changed is None else changed
        check_nodes(size_of(done[id(node)]))
    return done[id(root)]


def _last_law(before: Sentence, goal: Sentence, form: str) -> str:
    flat = _applied(_Law("", laws.associativity), before)
    if flat == goal:
        return "associativity"
    if size_of(flat) == size_of(goal):
        return "commutativity"
    return "idempotence" if form == "nnf" else "absorption"
