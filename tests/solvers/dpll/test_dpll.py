"""Replays DPLL's trace on plain lists, and checks that each step is the one its rules call for."""

from collections import Counter
from random import Random

import pytest

from solvers import Status, solve
from solvers.options import BRANCHING_RULES


def open_clauses(clauses, true):
    return [
        [literal for literal in clause if -literal not in true]
        for clause in clauses
        if not true.intersection(clause)
    ]


def best_literals(rule, remaining):
    literals = {literal for clause in remaining for literal in clause}
    if rule == "first":
        return {min(map(abs, literals))}
    shortest = min(map(len, remaining))
    scores = Counter()
    for clause in remaining:
        weights = {
            "moms": len(clause) == shortest,
            "jw": 2.0 ** -len(clause),
            "dlis": 1,
            "random": 0,
        }
        scores.update(dict.fromkeys(clause, weights[rule]))
    return {literal for literal in literals if scores[literal] == max(scores.values())}


@pytest.mark.parametrize("rule", BRANCHING_RULES)
@pytest.mark.parametrize("units", [True, False])
@pytest.mark.parametrize("pures", [True, False])
def test_every_step_follows_the_rules(rule, units, pures):
    random, kinds = Random(1), set()
    for _ in range(25):
        clauses = [
            [
                random.choice([v, -v])
                for v in random.sample(range(1, 11), random.choice([2, 3, 3, 4]))
            ]
            for _ in range(random.randint(15, 50))
        ]
        steps, trail, branches = [], [], []
        result = solve(
            clauses,
            "dpll",
            branching=rule,
            unit_propagation=units,
            pure_literals=pures,
            trace=steps.append,
        )
        for step in steps:
            kinds.add(step.kind)
            remaining = open_clauses(clauses, set(trail))
            literals = {literal for clause in remaining for literal in clause}
            assert remaining, "it should have stopped"
            assert ([] in remaining) == (step.kind in ("conflict", "backtrack"))
            if step.kind in ("pure", "decision"):
                assert not units or all(len(clause) > 1 for clause in remaining)
            if step.kind == "conflict":
                assert open_clauses([clauses[step.clause]], set(trail)) == [[]]
                continue
            if step.kind == "unit":
                assert open_clauses([clauses[step.clause]], set(trail)) == [[step.literal]]
            elif step.kind == "pure":
                assert step.literal in literals
                assert -step.literal not in literals
            elif step.kind == "decision":
                assert not pures or all(-literal in literals for literal in literals)
                assert step.literal in best_literals(rule, remaining)
                branches.append(len(trail))
            else:
                assert trail[branches[-1]] == -step.literal
                del trail[branches.pop() :]
            trail.append(step.literal)
        assert (result.status is Status.SAT) == (not open_clauses(clauses, set(trail)))
        assert result.status is Status.SAT or not branches
        assert result.stats["decisions"] == sum(step.kind == "decision" for step in steps)
    assert ("unit" in kinds, "pure" in kinds, "backtrack" in kinds) == (units, pures, True)
