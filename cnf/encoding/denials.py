"""A query as the ways in which it can be false, each a list of literals for a solver to assume.

This adds nothing to the solver, so it is the quick road for clauses and for small sentences.
"""

from __future__ import annotations

from collections.abc import Mapping

from cnf.encoding.encoder import check_for
from cnf.encoding.kernel import denials_by_shape
from cnf.limits import Check
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import And, Constant, Implies, Not, Or, Sentence, Symbol, size_of

Denials = list[list[int]]

_LARGEST_CLAUSE = 100  # nodes, which bounds the recursion


def denials_of(
    query: Sentence, variables: Mapping[str, int], check: Check = None
) -> Denials | None:
    """None when the query needs helper variables, or has a symbol that is not in `variables`."""
    denial: list[int] = []
    try:
        if size_of(query) <= _LARGEST_CLAUSE and _deny_clause(query, -1, variables, denial):
            return [denial]
        denials: Denials = []
        check = check and check_for(query, check)
        for part, positive in conjuncts(query, True, check):
            if check:
                check()
            more = _deny_conjunct(part, positive, variables)
            if more is None:
                return None
            denials += more
    except KeyError:
        return None
    return denials


def _deny_conjunct(part: Sentence, positive: bool, variables: Mapping[str, int]) -> Denials | None:
    denial: list[int] = []
    sign = -1 if positive else 1
    if size_of(part) <= _LARGEST_CLAUSE and _deny_clause(part, sign, variables, denial):
        return [denial]
    return denials_by_shape(part, positive, variables)


def _deny_clause(node: Sentence, sign: int, variables: Mapping[str, int], out: list[int]) -> bool:
    """Append the literals that make `node` false (sign -1) or true (1), if literals can."""
    if type(node) is Symbol:
        out.append(sign * variables[node.name])
        return True
    kind, args = type(node), node.args
    if kind is Not:
        return _deny_clause(args[0], -sign, variables, out)
    if kind is Implies and sign < 0:
        return _deny_clause(args[0], 1, variables, out) and _deny_clause(
            args[1], -1, variables, out
        )
    if kind is not (Or if sign < 0 else And):
        return isinstance(node, Constant) and node.value == (sign > 0)
    for arg in args:
        if type(arg) is Symbol:
            out.append(sign * variables[arg.name])
        elif not _deny_clause(arg, sign, variables, out):
            return False
    return True
