"""Puts our questions to other tools."""

from __future__ import annotations

import io
import multiprocessing
from collections.abc import Callable

from pysat.solvers import Solver

from benchmarks.harness import timed
from cnf import Formula, Sentence, Symbol, parse, read_dimacs
from cnf.rewriting.junctions import disjuncts
from kb import KnowledgeBase


class EncodedRuleBase:
    """Our clauses, and each query as the assumptions of its negation. Peers get this for free."""

    def __init__(self, kb: KnowledgeBase, queries: list[str]) -> None:
        self.formula = read_dimacs(io.StringIO(kb.to_dimacs()))
        self.clauses = list(self.formula)
        numbers: dict[Sentence, int] = {
            Symbol(name): variable for variable, name in self.formula.names.items()
        }
        self.negations = [
            [numbers[part] * (-1 if sign else 1) for part, sign in disjuncts(parse(query))]
            for query in queries
        ]

    def ask_pysat(self, name: str) -> list[bool]:
        with Solver(name, bootstrap_with=self.clauses) as solver:
            return [not solver.solve(negation) for negation in self.negations]


def pysat_solve(name: str, clauses: list[list[int]]) -> bool:
    with Solver(name, bootstrap_with=clauses) as solver:
        return bool(solver.solve())


def pysat_seconds(name: str, formula: Formula, limit: float) -> float:
    clauses = list(formula)
    return seconds_in_child(lambda: timed(lambda: pysat_solve(name, clauses))[0], limit)


def seconds_in_child(measure: Callable[[], float], limit: float) -> float:
    """What `measure` returns, or `limit`. Some peers stop only when their process does."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(measure()))
    child.start()
    sender.close()
    seconds: float = receiver.recv() if receiver.poll(limit) else limit
    child.kill()
    child.join()
    return seconds
