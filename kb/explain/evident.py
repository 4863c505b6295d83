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
        open_places = [place for place, value in enumerate(operands) if value is None]
        # The operands of any other operator are all alike.
        for places in [[each] for each in open_places] if type(node) is Implies else [open_places]:
            for value in (False, True) if places else ():
                tried = [*operands[: places[0]], not value, *operands[places[0] + 1 :]]
                if _value(node, tried) == (not wanted):
                    pending += [(node.args[place], value) for place in reversed(places)]


def _value(node: Sentence, operands: list[bool | None]) -> bool | None:
    trues, unknown, size = operands.count(True), operands.count(None), len(operands)
    if isinstance(node, Constant):
        return node.value
    if isinstance(node, Implies):
        premise, conclusion = operands
        return True if premise is False or conclusion else None if unknown else False
    if isinstance(node, Cardinality | And | Or | Not):
        spans = {And: (size, size), Or: (1, size), Not: (0, 0)}
        fewest, most = node.span if isinstance(node, Cardinality) else spans[type(node)]
        if trues > most or trues + unknown < fewest:
            return False
        return True if fewest <= trues and trues + unknown <= most else None
    return None if unknown else (trues % 2 == 1) != (type(node) is Iff)
