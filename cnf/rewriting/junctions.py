"""Views a sentence as a flat conjunction or disjunction, through negations and implications."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import is_

from cnf.sentence import And, Constant, Implies, Not, Or, Sentence, Symbol, postorder
from cnf.support.limits import Check
from cnf.support.node import make

# A sentence that is never a Not, and whether it is taken as it stands (True) or negated.
Signed = tuple[Sentence, bool]


def signed(node: Sentence, positive: bool = True) -> Signed:
    while type(node) is Not:
        node, positive = node.args[0], not positive
    return node, positive


def disjuncts(node: Sentence, positive: bool = True, check: Check = None) -> list[Signed]:
    """Parts whose disjunction is the sentence, left to right. None is a disjunction itself."""
    return _parts(node, positive, False, check)


def conjuncts(node: Sentence, positive: bool = True, check: Check = None) -> list[Signed]:
    """Parts whose conjunction is the sentence, left to right. None is a conjunction itself."""
    return _parts(node, positive, True, check)


def _parts(root: Sentence, positive: bool, of_conjunction: bool, check: Check) -> list[Signed]:
    parts: list[Signed] = []
    expanded: set[tuple[int, bool]] = set()
    pending = [(iter((root,)), positive)]  # runs of operands, each with their sign
    while pending:
        operands, sign = pending[-1]
        for node in operands:
            if check:
                check()
            positive = sign
            while (kind := type(node)) is Not:
                node, positive = node.args[0], not positive
            if kind is Symbol or not (
                kind is And if positive == of_conjunction else kind is Or or kind is Implies
            ):
                parts.append((node, positive))
            elif (id(node), positive) not in expanded:
                expanded.add((id(node), positive))
                if kind is Implies:
                    pending += (iter(node.args[1:]), positive), (iter(node.args[:1]), not positive)
                else:
                    pending.append((iter(node.args), positive))
                break
        else:
            pending.pop()
    return parts


def negated(node: Sentence) -> Sentence:
    return node.args[0] if type(node) is Not else Not(node)


def joined(kind: type[And | Or], operands: Iterable[Sentence]) -> Sentence:
    """The conjunction or disjunction of the operands, flattened and with constants folded."""
    args: list[Sentence] = []
    for operand in operands:
        if type(operand) is not Constant:
            args += operand.args if type(operand) is kind else [operand]
        elif operand.value != (kind is And):
            return operand
    return kind(*args)


def rebuilt(node: Sentence, args: Sequence[Sentence]) -> Sentence:
    """The same operator over other operands."""
    if len(args) == len(node.args) and all(map(is_, args, node.args)):
        return node
    return make(type(node), node._detail, tuple(args))


def literals_in(sentence: Sentence) -> int:
    """The number of occurrences of symbols."""
    counts: dict[int, int] = {}
    for node in postorder(sentence):
        below = node.args
        counts[id(node)] = (
            sum([counts[id(arg)] for arg in below]) if below else int(type(node) is Symbol)
        )
    return counts[id(sentence)]


def is_conjunction(node: Sentence, positive: bool) -> bool:
    return type(node) is And if positive else type(node) in (Or, Implies)
