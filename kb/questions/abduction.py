"""What would have to be true for a query to follow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cnf.sentence import NamedLiteral, Not, Sentence, literal_sentence
from cnf.support.progress import announce
from kb.engine.snapshot import Snapshot
from kb.questions.mus import shrink
from kb.questions.oracle import Oracle, true_in
from solvers.budget import Budget
from solvers.method import Method


def abduce(
    snapshot: Snapshot,
    method: Method,
    budget: Budget,
    query: Sentence,
    among: Sequence[NamedLiteral] | None,
) -> Iterator[list[Sentence]]:
    """One solver proposes literals that can hold along with the query. The other tests them,
    and a counterexample shows which literals the next proposal must draw on."""
    import numpy as np

    if among is None:
        own = set(query.symbols)
        names = (name for name in budget.paced(snapshot.variables) if name not in own)
        among = [(name, sign) for name in names for sign in (True, False)]
    else:
        among = list(dict.fromkeys(among))
    tester, proposer = Oracle(snapshot, method, budget), Oracle(snapshot, method, budget)
    literals, own_literals = (
        np.fromiter(
            (oracle.variable(name) * (2 * sign - 1) for name, sign in budget.paced(among)), np.int32
        )
        for oracle in (tester, proposer)
    )
    negated_query = tester.switch_for(Not(query))
    proposer.add([proposer.switch_for(query)])
    picks = np.array([proposer.new_variable() for _ in budget.paced(among)], np.int32)
    links = np.column_stack([-picks, own_literals, np.zeros_like(picks)])
    proposer.solver.add(links.ravel(), proposer.num_vars, budget)
    indices = {literal: index for index, literal in enumerate(budget.paced(literals.tolist()))}

    tried = 0
    announce("sets tried", lambda: tried)
    while proposer.satisfiable():
        tried += 1
        picked = literals[true_in(proposer.solver.values(), picks)].tolist()
        tester.solver.prefer(literals)
        if tester.satisfiable([negated_query, *picked]):
            proposer.add(picks[~true_in(tester.solver.values(), literals)])
        else:
            core = set(tester.solver.failed_assumptions())
            needed = shrink(tester, [each for each in picked if each in core], [negated_query])
            found = [indices[literal] for literal in needed]
            yield [literal_sentence(among[index]) for index in found]
            proposer.add(-picks[found])
        proposer.solver.prefer(np.concatenate([own_literals, picks]))
