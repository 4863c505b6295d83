"""What a reader sees in a sentence at a glance: Kleene's three values up the tree, and down again
whatever a part must then be. That misses only what turns on a symbol that is written twice."""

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


def evidently_forced(sentence: Sentence, values: Values) -> Iterator[NamedLiteral]:
    """For a sentence that is not evidently false."""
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
        open_places = [place for place, value in enumerate(operands) if value is None]
        # The operands of any other operator are all alike.
        for places in [[each] for each in open_places] if type(node) is Implies else [open_places]:
            for value in (False, True) if places else ():
                tried = [*operands[: places[0]], not value, *operands[places[0] + 1 :]]
                if _value(node, tried) == (not wanted):
                    pending += [(node.args[place], value) for place in reversed(places)]


def _forced_in_count(
    node: Cardinality, operands: list[bool | None], wanted: bool
) -> Iterator[tuple[Sentence, bool]]:
    (low, high), span = _reach(node, operands), node.span
    for arg, units, value in zip(node.args, node.units, operands, strict=True):
        if value is None and _within(span, low + units, high) == (not wanted):
            yield arg, False
        if value is None and _within(span, low, high - units) == (not wanted):
            yield arg, True


def _reach(node: Cardinality, operands: list[bool | None]) -> tuple[int, int]:
    """The least and the greatest that its sum can be."""
    pairs = list(zip(node.units, operands, strict=True))
    return sum(units for units, value in pairs if value), sum(
        units for units, value in pairs if value is not False
    )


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
        return True if premise is False or conclusion else None if unknown else False
    if isinstance(node, Cardinality):
        return _within(node.span, *_reach(node, operands))
    if span := {And: (size, size), Or: (1, size), Not: (0, 0)}.get(type(node)):
        return _within(span, trues, trues + unknown)
    return None if unknown else (trues % 2 == 1) != (type(node) is Iff)
