"""The backbone: the literals that hold in every model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cnf.errors import InconsistentError
from cnf.formula import Literals
from cnf.sentence import Sentence
from cnf.support.progress import announce
from kb.engine.engine import Engine
from kb.engine.fast_path import find_model
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle, as_literals, true_in
from kb.results.answer import SEE_CONFLICT, Assignment
from solvers.budget import Budget
from solvers.method import DEFAULT_METHOD, Method


class _Earlier(NamedTuple):
    assumed: frozenset[Sentence]
    forced: dict[str, bool]


def backbone(engine: Engine, budget: Budget, method: Method) -> Assignment[bool]:
    """The backbone only grows with assumptions, so the last one bounds this one."""
    variables = engine.in_order(budget).copy()
    assumed = frozenset(entry.sentence for entry in engine.assumed)
    known, candidates = dict[str, bool](), variables
    if earlier := engine.told_memo.get(_Earlier):
        known = earlier.forced if earlier.assumed <= assumed else known
        if assumed <= earlier.assumed:
            candidates = {name: variables[name] for name in earlier.forced if name in variables}
    numbers = [number for name, number in budget.paced(candidates.items()) if name not in known]
    literals = forced_among(engine, budget, method, np.array(numbers, np.int32))
    found = known | {engine.circuit.name_of(abs(literal)): literal > 0 for literal in literals}
    forced = {name: found[name] for name in budget.paced(variables) if name in found}
    engine.told_memo[_Earlier] = _Earlier(assumed, forced)
    return Assignment(forced)


def forced_among(engine: Engine, budget: Budget, method: Method, variables: Literals) -> list[int]:
    budget.check()
    if method.solver is DEFAULT_METHOD.solver:
        model = find_model(engine, budget, [[]], method)
        if model is not None:
            return engine.forced(as_literals(model.values(), variables), budget)
    elif (oracle := Oracle(Snapshot.of_engine(engine, budget), method, budget)).satisfiable():
        forced = []
        for literal in forced_literals(oracle, variables, is_announced=True):
            forced.append(literal)
            oracle.add([literal])
        return forced
    raise InconsistentError(SEE_CONFLICT)


def forced_literals(
    oracle: Oracle, variables: Literals, given: Sequence[int] = (), is_announced: bool = False
) -> Iterator[int]:
    """Of `variables`, what `given` forces. The oracle must have just found a model of it.

    Each model rules out the literals that it makes false, so the solver's phases are set against
    all remaining candidates.
    """
    candidates = as_literals(oracle.solver.values(), variables)
    total, has_phases = len(candidates), False
    if is_announced:
        announce("symbols decided", lambda: total - len(candidates), total)
    while len(candidates):
        if not has_phases:
            oracle.solver.prefer(-candidates)
        literal = int(candidates[0])
        has_phases = not oracle.satisfiable([*given, -literal])
        candidates = candidates[1:]
        if has_phases:
            yield literal
        else:
            candidates = candidates[true_in(oracle.solver.values(), candidates)]
