"""Kleene's three-valued evaluation of a sentence, and the literals that it forces.

Values go up the tree, and the values that operands must have go down again. This is complete
unless a symbol occurs twice.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from cnf.sentence import (
    And,
    Cardinality,
    Constant,
    Iff,
    Implies,
    NamedLiteral,
    Not,
    Or,
    Sentence,
    Symbol,
    postorder,
)

Values = dict[int, bool | None]  # by the id of each node


def evaluated(sentence: Sentence, given: Mapping[str, bool]) -> Values:
    values: Values = {}
    for node in postorder(sentence):
        if isinstance(node, Symbol):
            values[id(node)] = given.get(node.name)
        else:
            values[id(node)] = _value(node, [values[id(arg)] for arg in node.args])
    return values


def forced_by_evaluation(sentence: Sentence, values: Values) -> Iterator[NamedLiteral]:
    """For a sentence that does not evaluate to false."""
    pending, seen = [(sentence, True)], set()
    while pending:
        node, wanted = pending.pop()
        if values[id(node)] is not None or id(node) in seen:
            continue
        seen.add(id(node))
        if isinstance(node, Symbol):
            yield node.name, wanted
        operands = [values[id(arg)] for arg in node.args]
        if isinstance(node, Cardinality):
            pending += reversed(list(_forced_in_count(node, operands, wanted)))
            continue
        unknown = [index for index, value in enumerate(operands) if value is None]
        # Every operator but Implies is symmetric, so one operand is tested for all.
        groups = [[each] for each in unknown] if type(node) is Implies else [unknown]
        for indices in filter(None, groups):
            for value in (False, True):
                tried = [*operands[: indices[0]], not value, *operands[indices[0] + 1 :]]
                if _value(node, tried) == (not wanted):
                    pending += [(node.args[index], value) for index in reversed(indices)]


def _forced_in_count(
    node: Cardinality, operands: list[bool | None], wanted: bool
) -> Iterator[tuple[Sentence, bool]]:
    (low, high), span = _sum_bounds(node, operands), node.span
    for arg, units, value in zip(node.args, node.units, operands, strict=True):
        if value is None and _within(span, low + units, high) == (not wanted):
            yield arg, False
        if value is None and _within(span, low, high - units) == (not wanted):
            yield arg, True


def _sum_bounds(node: Cardinality, operands: list[bool | None]) -> tuple[int, int]:
    """The least and the greatest that its sum can be."""
    pairs = list(zip(node.units, operands, strict=True))
    least = sum(units for units, value in pairs if value)
    greatest = sum(units for units, value in pairs if value is not False)
    return least, greatest


def _within(span: tuple[int, int], low: int, high: int) -> bool | None:
    if low > span[1] or high < span[0]:
        return False
    return True if span[0] <= low and high <= span[1] else None


def _value(node: Sentence, operands: list[bool | None]) -> bool | None:
    trues, unknown, size = operands.count(True), operands.count(None), len(operands)
    if isinstance(node, Constant):
        return node.value
    if isinstance(node, Implies):
        premise, conclusion = operands
        if premise is False or conclusion:
            return True
        return None if unknown else False
    if isinstance(node, Cardinality):
        return _within(node.span, *_sum_bounds(node, operands))
    if span := {And: (size, size), Or: (1, size), Not: (0, 0)}.get(type(node)):
        return _within(span, trues, trues + unknown)
    return None if unknown else (trues % 2 == 1) != (type(node) is Iff)
