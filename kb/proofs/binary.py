"""Sentences in the form that the rules of natural deduction match.

The book's connectives have two operands. A chain without brackets groups to the left, as in Carnap:
`A & B & C` is `(A & B) & C`, and differs from `A & (B & C)`.
"""

from __future__ import annotations

from functools import reduce
from operator import is_

from cnf.sentence import And, Or, Sentence, postorder
from cnf.support.node import make


def binary(sentence: Sentence) -> Sentence:
    """The sentence with two operands in each `&` and `|`. All else stays as it is."""
    done: dict[int, Sentence] = {}
    for node in postorder(sentence):
        args = tuple(done[id(arg)] for arg in node.args)
        if isinstance(node, And | Or) and len(args) > 2:
            done[id(node)] = reduce(type(node), args)
        elif all(map(is_, args, node.args)):
            done[id(node)] = node
        else:
            done[id(node)] = make(type(node), node._detail, args)
    return done[id(sentence)]
