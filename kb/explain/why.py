"""Finds the premises of an entailed query, and has the steps written."""

from __future__ import annotations

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.sentence import Not, Sentence
from kb.engine import Engine
from kb.entailment import entails
from kb.explain.derivation import derive
from kb.explain.explanation import Explanation, Step
from kb.explain.steps import write_steps
from kb.questions.minimal import minimal_clash
from kb.questions.oracle import Oracle
from kb.relevance import SYMBOLS_SHOWN, relevant_symbols
from kb.snapshot import Snapshot
from solvers.budget import Budget
from solvers.incremental import Method

# Each query leaves a few dead variables in the kept solver, so it is replaced now and then.
_MOST_DEAD_VARIABLES = 5000


def why(
    engine: Engine, snapshot: Snapshot, query: Sentence, method: Method, budget: Budget
) -> Explanation:
    answer = entails(engine, query, method, budget)
    if answer.entailed is None:
        return Explanation(answer, minimal=False, cut_short=answer.reason)
    if not answer.entailed:
        shown = tuple(relevant_symbols(engine, query, SYMBOLS_SHOWN))
        return Explanation(answer, _shown_symbols=shown)
    premises, minimal = list(snapshot.entries), False
    try:
        premises = _enough_premises(engine, snapshot, query, method, budget)
        premises = [
            premises[place] for place in minimal_clash(premises, Not(query), method, budget)
        ]
        minimal = True
        steps = write_steps(derive(premises, query, budget), premises, query)
    except UndecidedError as error:
        leap = Step(1, query, "search", tuple(premises), ())
        return Explanation(answer, premises, [leap], minimal, str(error))
    return Explanation(answer, premises, steps)


def _enough_premises(
    engine: Engine, snapshot: Snapshot, query: Sentence, method: Method, budget: Budget
) -> list[Entry]:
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
