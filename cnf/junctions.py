"""Sees a sentence as a flat conjunction or disjunction, through negations and implications."""

from __future__ import annotations

from cnf.sentence import And, Implies, Not, Or, Sentence, Symbol

# A sentence that is never a Not, and whether it is taken as it stands (True) or negated.
Signed = tuple[Sentence, bool]


def signed(node: Sentence, positive: bool = True) -> Signed:
    while type(node) is Not:
        node, positive = node.args[0], not positive
    return node, positive


def disjuncts(node: Sentence, positive: bool = True) -> list[Signed]:
    """Parts whose disjunction is the sentence, left to right. None is a disjunction itself."""
    parts: list[Signed] = []
    opened: set[tuple[int, bool]] = set()
    pending = [(node, positive)]
    while pending:
        node, positive = pending.pop()
        kind = type(node)
        if kind is Symbol:
            parts.append((node, positive))
        elif kind is Not:
            pending.append((node.args[0], not positive))
        elif not (kind is Or or kind is Implies if positive else kind is And):
            parts.append((node, positive))
        elif (id(node), positive) not in opened:
            opened.add((id(node), positive))
            if kind is Implies:
                pending += ((node.args[1], True), (node.args[0], False))
            else:
                pending += [(arg, positive) for arg in reversed(node.args)]
    return parts


def conjuncts(node: Sentence, positive: bool = True) -> list[Signed]:
    """Parts whose conjunction is the sentence, left to right. None is a conjunction itself."""
    return [(part, not sign) for part, sign in disjuncts(node, not positive)]


def is_conjunction(node: Sentence, positive: bool) -> bool:
    return type(node) is And if positive else type(node) in (Or, Implies)
