"""Puts our questions to other tools."""

from __future__ import annotations

from pysat.solvers import Solver

from cnf import Sentence, Symbol, parse
from cnf.junctions import disjuncts
from kb import KnowledgeBase


class EncodedRuleBase:
    """Our clauses, and each query as the assumptions that deny it. Peers get this for free."""

    def __init__(self, kb: KnowledgeBase, queries: list[str]) -> None:
        self.formula = kb._formula()
        self.clauses = list(self.formula)
        numbers: dict[Sentence, int] = {
            Symbol(name): variable for variable, name in self.formula.names.items()
        }
        self.denials = [
            [numbers[part] * (-1 if sign else 1) for part, sign in disjuncts(parse(query))]
            for query in queries
        ]

    def ask_pysat(self, name: str) -> list[bool]:
        with Solver(name, bootstrap_with=self.clauses) as solver:
            return [not solver.solve(denial) for denial in self.denials]
