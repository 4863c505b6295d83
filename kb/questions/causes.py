"""Sorts forced literals into root causes, and the literals that each cause forces.

A literal is a consequence when one clause or sum forces it, given other forced literals. The
exception is a symbol that is dead only because others are core: without a baseline, it is a root
cause.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from cnf.encoding.flat import as_array
from kb.engine.snapshot import Snapshot
from solvers.budget import Budget


class Cause(NamedTuple):
    literal: int
    owner: int | None  # the index of the entry that forces it, if one does that in one step
    forces: list[int]


class _Rule(NamedTuple):
    head: int
    body: list[int]
    owner: int | None  # None for the definition of an auxiliary variable


def root_causes(
    snapshot: Snapshot, forced: Sequence[int], old: set[int] | None, budget: Budget
) -> list[Cause]:
    """`forced` includes auxiliary variables. The baseline's literals, `old`, are left out."""
    known = old or set()
    rules = [*_rules(snapshot, forced, budget), *_sum_rules(snapshot, set(forced), budget)]
    symbols = set(snapshot.variables.values())
    new = [literal for literal in forced if abs(literal) in symbols and literal not in known]
    order = {variable: index for index, variable in enumerate(snapshot.variables.values())}
    new.sort(key=lambda literal: order[abs(literal)])
    first = _derived(rules, new, known, budget)
    # A seed of the first pass may follow from a later seed, so the second pass reverses them.
    reasons = _derived(
        rules, [each for each in reversed(new) if first[each] is None], known, budget
    )
    roots: dict[int, int | None] = {}  # for each literal, the cause that it goes back to
    via_dead: dict[int, bool] = {}  # whether it is, or follows from, a dead symbol
    owners: dict[int, int | None] = {}
    causes: dict[int, Cause] = {}
    for literal, rule in budget.paced(reasons.items()):
        body = [each for each in rule.body if roots[each]] if rule else []
        parent = max(reversed(body), key=via_dead.__getitem__, default=None)
        roots[literal] = root = None if parent is None else roots[parent]
        via_dead[literal] = parent is not None and via_dead[parent]
        inherited = (
            owners[each] for each in (rule.body if rule else ()) if abs(each) not in symbols
        )
        owners[literal] = (
            rule.owner
            if rule and rule.owner is not None
            else next((each for each in inherited if each is not None), None)
        )
        if literal in known:
            roots[literal] = None
        elif abs(literal) in symbols:
            if root is None or (literal < 0 and not via_dead[literal] and old is None):
                roots[literal] = literal
                causes[literal] = Cause(literal, owners[literal], [])
            else:
                causes[root].forces.append(literal)
            via_dead[literal] |= literal < 0
    return list(causes.values())


def _derived(
    rules: list[_Rule], seeds: Iterable[int], old: set[int], budget: Budget
) -> dict[int, _Rule | None]:
    """Forward chaining from `old`, and then from each seed that is not yet reached."""
    waiting = [len(rule.body) for rule in rules]
    users: dict[int, list[int]] = defaultdict(list)
    for index, rule in budget.paced(enumerate(rules)):
        for literal in rule.body:
            users[literal].append(index)
    reasons: dict[int, _Rule | None] = {}
    given: list[tuple[int, _Rule | None]] = [(literal, None) for literal in sorted(old)]
    given += [(rule.head, rule) for rule in rules if not rule.body]
    agenda = deque(given)
    for seed in [0, *seeds]:
        if seed:
            agenda.append((seed, None))
        while agenda:
            budget.check()
            literal, reason = agenda.popleft()
            if literal not in reasons:
                reasons[literal] = reason
                for index in users[literal]:
                    waiting[index] -= 1
                    if not waiting[index]:
                        agenda.append((rules[index].head, rules[index]))
    return reasons


def _rules(snapshot: Snapshot, forced: Sequence[int], budget: Budget) -> Iterator[_Rule]:
    """The clauses in which one literal is forced to be true, and all others to be false."""
    values = np.zeros(2 * snapshot.num_vars + 1, np.int8)  # negative literals index from the end
    literals = np.array(forced, np.int32)
    values[literals], values[-literals] = 1, -1
    for clauses, owners in chain(snapshot.pieces(), [(as_array([snapshot.definitions]), None)]):
        ends = np.flatnonzero(clauses == 0)
        starts = np.append(0, ends + 1)[:-1]
        not_false = np.cumsum((values[clauses] >= 0) & (clauses != 0))[ends]
        for index in budget.paced(np.flatnonzero(np.diff(not_false, prepend=0) == 1).tolist()):
            clause = clauses[starts[index] : ends[index]].tolist()
            head = max(clause, key=values.__getitem__)
            owner = None if owners is None else int(owners[index])
            yield _Rule(head, list({-each for each in clause if each != head}), owner)


def _sum_rules(snapshot: Snapshot, forced: set[int], budget: Budget) -> Iterator[_Rule]:
    """The forced literals that an inequality implies, each from its heaviest false literals.

    Each such set of false literals gets a new number, so that many rules can share it.
    """
    unused = count(snapshot.num_vars + 1)
    for gate in budget.paced(snapshot.gates):
        for terms, bound in gate.inequalities():
            slack = sum(weight for weight, _ in terms) - bound
            false = (term for term in terms if -term[1] in forced)
            body: list[int] = []
            for weight, head in (term for term in terms if term[1] in forced):
                while weight <= slack and (lost := next(false, None)):
                    slack -= lost[0]
                    shared = next(unused)
                    yield _Rule(shared, [*body, -lost[1]], None)
                    body = [shared]
                if weight > slack:
                    yield _Rule(head, body, None)
