"""The pigeonhole argument, for which a search needs exponential time.

A *demand* is a clause, and no two demands share a literal. A *hole* is a set of their literals of
which at most one can be true. A model gives each demand a hole of its own, so there is none if
the demands cannot be matched to the holes (Hall's theorem). Exclusions are found by unit
propagation, so it does not matter how "at most one" is encoded.

How demands and holes are picked is a guess, which decides only whether the argument is found.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from cnf.formula import Formula, whole_clause_chunks
from solvers.budget import Budget
from solvers.cdcl.solver import Solver

Clause = frozenset[int]

# These keep the attempt within some tens of milliseconds, beside one pass over the formula.
_MOST_VARIABLES = 2_500
_MOST_LITERALS_READ = 100_000
_MOST_OPENED = 100  # definitions, for one clause
_ATTEMPTS = 2  # "each slot is filled" may be taken for the demands, before "each has a slot"


def has_too_few_holes(formula: Formula, solver: Solver, budget: Budget) -> bool:
    """True only if the formula has no model. The solver has it, and has searched for a while."""
    candidates = _candidates(_active_clauses(formula, solver, budget))
    for _ in range(_ATTEMPTS if candidates else 0):
        budget.check()
        demands, rest = _disjoint(candidates)
        candidates = rest + demands
        literals = [literal for demand in demands for literal in demand]
        if not _can_match(_holes_of(demands, solver.exclusions(literals, budget)), budget):
            return True
    return False


def _active_clauses(formula: Formula, solver: Solver, budget: Budget) -> list[Clause]:
    """Open clauses with a variable of the latest conflicts, less their false literals.

    None at all unless one of them is a pair, since nothing would exclude anything.
    """
    import numpy as np

    scores = np.frombuffer(solver.scores())
    is_active = np.zeros(len(scores), np.bool_)
    is_active[np.argpartition(scores, -min(_MOST_VARIABLES, len(scores)))[-_MOST_VARIABLES:]] = True
    is_active[0] = False
    values = np.zeros(2 * len(scores), np.int8)  # by literal, the negative ones from the end
    facts = np.array(solver.facts(), np.intp)
    values[facts], values[-facts] = 1, -1
    kept, room = [], _MOST_LITERALS_READ
    for chunk in budget.paced(whole_clause_chunks(formula.literals)):
        ends = np.flatnonzero(chunk == 0)
        starts = np.concatenate([[0], ends[:-1] + 1])
        wanted = np.logical_or.reduceat(is_active[np.abs(chunk)], starts)
        wanted &= np.maximum.reduceat(values[chunk], starts) < 1
        part = chunk[np.repeat(wanted, ends - starts + 1) & (values[chunk] == 0)]
        kept.append(part)
        room -= len(part)
        if room <= 0:
            break
    flat = np.concatenate(kept)[:_MOST_LITERALS_READ]
    ends = np.flatnonzero(flat == 0)
    if 3 not in np.diff(ends, prepend=-1):
        return []
    literals, stops = flat.tolist(), ends.tolist()
    spans = zip([-1, *stops], stops, strict=False)
    return [frozenset(literals[before + 1 : stop]) for before, stop in spans]


def _candidates(clauses: Sequence[Clause]) -> list[Clause]:
    """Longest first. An auxiliary variable for a disjunction is replaced by its operands.

    An auxiliary variable is taken to be the highest variable of its definition, and to be defined
    by the lowest clause that could do so.
    """
    pairs = {clause for clause in clauses if len(clause) == 2}
    wide = [sorted(clause, key=abs, reverse=True) for clause in clauses if len(clause) > 2]
    operands: dict[int, Clause] = {}
    candidates, uses = [], []
    for head, *rest in sorted(wide, key=lambda clause: (abs(clause[0]), abs(clause[1]))):
        if head not in operands and all(frozenset((-head, -each)) in pairs for each in rest):
            operands.setdefault(-head, frozenset(rest))
            candidates.append(frozenset((head, *rest)))
        else:
            uses.append(frozenset((head, *rest)))
    uses += (pair for pair in pairs if frozenset(-each for each in pair) in pairs)
    room = _MOST_LITERALS_READ
    for clause in uses:
        candidates.append(_resolved(clause, operands) if room > 0 else clause)
        room -= len(candidates[-1])
    return sorted(candidates, key=len, reverse=True)


def _resolved(clause: Clause, operands: Mapping[int, Clause]) -> Clause:
    """Each step is a resolution. A definition is used once, so a cycle ends."""
    literals: set[int] = set()
    opened: set[int] = set()
    pending = list(clause)
    while pending:
        literal = pending.pop()
        if literal in operands and literal not in opened and len(opened) < _MOST_OPENED:
            opened.add(literal)
            pending += operands[literal]
        else:
            literals.add(literal)
    return frozenset(literals)


def _disjoint(candidates: Iterable[Clause]) -> tuple[list[Clause], list[Clause]]:
    """Demands, and the rest. A demand is replaced by a clause that subsumes it."""
    demands: list[Clause] = []
    rest: list[Clause] = []
    index_of: dict[int, int] = {}
    for clause in candidates:
        index = index_of.get(min(clause, default=0))
        if index is not None and clause < demands[index]:
            for literal in demands[index] - clause:
                del index_of[literal]
            demands[index] = clause
        elif index_of.keys().isdisjoint(clause) and len(index_of) + len(clause) <= _MOST_VARIABLES:
            index_of |= dict.fromkeys(clause, len(demands))
            demands.append(clause)
        else:
            rest.append(clause)
    return demands, rest


def _holes_of(demands: Sequence[Clause], exclusions: Iterable[list[int]]) -> list[set[int]]:
    """The holes that each demand can use. A hole is identified by its first literal."""
    excluded: defaultdict[int, set[int]] = defaultdict(set)
    for first, *others in exclusions:
        excluded[first].update(others)
    demand_of = {literal: demand for demand in demands for literal in demand}
    index_of = {literal: index for index, literal in enumerate(demand_of)}
    hole_of: dict[int, int] = {}
    for first, demand in demand_of.items():
        if first not in hole_of:
            hole_of[first] = first
            compatible = {each for each in excluded[first] - demand if each not in hole_of}
            while compatible:
                member = min(compatible, key=index_of.__getitem__)
                hole_of[member] = first
                compatible = (compatible & excluded[member]) - demand_of[member]
    return [{hole_of[literal] for literal in demand} for demand in demands]


def _can_match(holes: Sequence[set[int]], budget: Budget) -> bool:
    """Whether each demand can have a hole of its own, by augmenting paths."""
    demand_in: dict[int, int] = {}
    matched_hole: dict[int, int] = {}
    for demand in budget.paced(range(len(holes))):
        reached_from: dict[int, int] = {}
        queue, free = [demand], None
        for current in queue:
            for hole in holes[current] - reached_from.keys():
                reached_from[hole] = current
                if hole in demand_in:
                    queue.append(demand_in[hole])
                else:
                    free = hole
            if free is not None:
                break
        else:
            return False
        while free is not None:
            current = demand_in[free] = reached_from[free]
            matched_hole[current], free = free, matched_hole.get(current)
    return True
