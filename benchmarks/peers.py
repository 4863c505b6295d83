"""Puts our questions to other tools."""

from __future__ import annotations

import multiprocessing
from time import perf_counter

from pysat.solvers import Solver

from cnf import Formula, Sentence, Symbol, parse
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


def pysat_solve(name: str, clauses: list[list[int]]) -> bool:
    with Solver(name, bootstrap_with=clauses) as solver:
        return bool(solver.solve())


def pysat_seconds(name: str, formula: Formula, limit: float) -> float:
    """Its time, or `limit`. Some of PySAT's solvers stop only when their process does."""
    context = multiprocessing.get_context("fork")
    child = context.Process(target=pysat_solve, args=(name, list(formula)))
    child.start()
    started = perf_counter()
    child.join(limit)
    seconds = perf_counter() - started
    child.kill()
    child.join()
    return min(seconds, limit)
