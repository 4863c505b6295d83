"""A query as the ways in which it can be false, each a list of literals for a solver to assume.

This adds nothing to the solver, so it is the quick road for clauses and for small sentences.
"""

from __future__ import annotations

from collections.abc import Mapping

from cnf.encoding.encoder import check_for
from cnf.encoding.kernel import denial_of_clause, denials_by_shape
from cnf.limits import Check
from cnf.rewriting.junctions import conjuncts
from cnf.sentence import Sentence

Denials = list[list[int]]


def denials_of(
    query: Sentence, variables: Mapping[str, int], check: Check = None
) -> Denials | None:
    """None when the query needs helper variables, or has a symbol that is not in `variables`."""
    try:
        denial = denial_of_clause(query, True, variables)
        if denial is not None:
            return [denial]
        denials: Denials = []
        check = check and check_for(query, check)
        for part, positive in conjuncts(query, True, check):
            if check:
                check()
            denial = denial_of_clause(part, positive, variables)
            more = denials_by_shape(part, positive, variables) if denial is None else [denial]
            if more is None:
                return None
            denials += more
    except KeyError:
        return None
    return denials
