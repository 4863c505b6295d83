"""What holds in every model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cnf.errors import InconsistentError
from cnf.formula import Literals
from cnf.progress import announce
from kb.answer import Assignment
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle, as_literals, true_in
from solvers.budget import Budget
from solvers.method import Method


def backbone(snapshot: Snapshot, method: Method, budget: Budget) -> Assignment[bool]:
    import numpy as np

    oracle = Oracle(snapshot, method, budget)
    if not oracle.satisfiable():
        raise InconsistentError("the knowledge base is inconsistent: conflict() shows the clash")
    variables = np.fromiter(snapshot.variables.values(), np.int32)
    forced = {}
    for literal in forced_literals(oracle, variables, is_announced=True):
        forced[abs(literal)] = literal > 0
        oracle.solver.add(np.array([literal, 0], np.int32), oracle.num_vars)
    symbols = budget.paced(snapshot.variables.items())
    return Assignment((name, forced[number]) for name, number in symbols if number in forced)


def forced_literals(
    oracle: Oracle, variables: Literals, given: Sequence[int] = (), is_announced: bool = False
) -> Iterator[int]:
    """Of `variables`, what `given` forces. The oracle must have just found a model of it.

    Each model rules out the literals that it makes false, so the solver is steered against
    all that are left.
    """
    candidates = as_literals(oracle.solver.values(), variables)
    total, is_steered = len(candidates), False
    if is_announced:
        announce("symbols decided", lambda: total - len(candidates), total)
    while len(candidates):
        if not is_steered:
            oracle.solver.prefer(-candidates)
        literal = int(candidates[0])
        is_steered = not oracle.satisfiable([*given, -literal])
        candidates = candidates[1:]
        if is_steered:
            yield literal
        else:
            candidates = candidates[true_in(oracle.solver.values(), candidates)]
