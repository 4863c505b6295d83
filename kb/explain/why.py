"""Finds the premises of an entailed query, and has the steps written."""

from __future__ import annotations

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.progress import announce
from cnf.sentence import Not, Sentence
from kb.engine.engine import Engine
from kb.engine.session import Warn
from kb.engine.snapshot import Entries, Snapshot
from kb.explain.derivation import derive
from kb.explain.explanation import Explanation, Step
from kb.explain.steps import write_steps
from kb.questions.entailment import entails
from kb.questions.minimal import minimal_clash
from kb.questions.oracle import Oracle
from kb.questions.relevance import relevant_symbols
from solvers.budget import Budget
from solvers.garbage import without_collections
from solvers.method import Method

# Each query leaves a few dead variables in the kept solver, so it is replaced now and then.
_MOST_DEAD_VARIABLES = 5000


def why(engine: Engine, budget: Budget, query: Sentence, method: Method, warn: Warn) -> Explanation:
    answer = entails(engine, budget, query, method, warn)
    if answer.entailed is None:
        return Explanation(answer, minimal=False, cut_short=answer.reason)
    if not answer.entailed:
        return Explanation(answer, _shown_symbols=tuple(relevant_symbols(engine, budget, query)))
    premises, minimal = None, False
    try:
        premises = _enough_premises(engine, query, method, budget)
        premises = [
            premises[place] for place in minimal_clash(premises, Not(query), method, budget)
        ]
        minimal = True
        steps = without_collections(_steps, premises, query, budget)
    except UndecidedError as error:
        premises = list(Entries(engine)) if premises is None else premises
        leap = Step(1, query, "search", tuple(premises), ())
        return Explanation(answer, premises, [leap], minimal, str(error))
    return Explanation(answer, premises, steps)


def _steps(premises: list[Entry], query: Sentence, budget: Budget) -> list[Step]:
    return write_steps(derive(premises, query, budget), premises, query, budget)


def _enough_premises(
    engine: Engine, query: Sentence, method: Method, budget: Budget
) -> list[Entry]:
    announce("looking for the premises")
    snapshot = Snapshot.of_engine(engine, budget)
    # Out of the memo while in use, so that an interrupt cannot leave it half changed.
    key = (Oracle, method.solver.name, method.seed)
    oracle: Oracle | None = engine.memo.pop(key, None)
    if oracle is None or oracle.num_vars > oracle.selectors.stop + _MOST_DEAD_VARIABLES:
        oracle = Oracle(snapshot, method, budget, selective=True)
        oracle.solver.set_context(oracle.selectors)
    oracle.budget = budget
    denial = oracle.switch_for(Not(query))
    if oracle.satisfiable([denial]):
        raise AssertionError("two solvers disagree on an entailed query")
    blamed = oracle.blamed_entries()
    oracle.add([-denial])
    engine.memo[key] = oracle
    return [snapshot.entries[place] for place in blamed]
