# RUP and RAT: when a clause may be added.
#
# A fact outlives the clause that forced it, because MiniSat and its derivatives delete such clauses
# and go on using the facts. So each fact counts as a unit clause, and the invariant is this: if the
# formula has a model, so do the live clauses and the facts together.
#
# RAT must then resolve with the facts as well. Only the pivot's negation can be a partner, and the
# resolvent with it is the clause itself, which is not RUP. Such a step can hold only if the proof
# relies on strict deletion, so the facts are derived again from the live clauses alone.

from libc.stdint cimport uint32_t

from solvers.checker.propagate cimport assume, backtrack, finds_conflict
from solvers.checker.state cimport FALSE, Clause, State, clause_at, literals_of
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate


cdef inline bint is_redundant(State *s) except -1 nogil:
    """Whether the current clause is RUP, or RAT on its first literal."""
    cdef size_t facts = s.trail.size
    cdef bint holds = negation_conflicts(s, s.step.items, s.step.size, 0)
    backtrack(s, facts)
    return holds or (s.step.size > 0 and is_rat(s, s.step.items[0]))


cdef inline bint is_rat(State *s, Literal pivot) except -1 nogil:
    cdef size_t facts
    cdef bint holds
    if s.values[pivot] == FALSE:
        rederive_facts(s)
    facts = s.trail.size
    holds = (negation_conflicts(s, s.step.items, s.step.size, 0)
             or resolvents_are_rup(s, negate(pivot)))
    backtrack(s, facts)
    return holds


cdef inline bint negation_conflicts(State *s, const Literal *literals, size_t size,
                                    Literal skipped) except -1 nogil:
    """Make the literals false, all but `skipped`, and propagate. The caller backtracks."""
    cdef size_t at
    for at in range(size):
        if literals[at] != skipped and not assume(s, negate(literals[at])):
            return True
    return finds_conflict(s)


cdef inline bint resolvents_are_rup(State *s, Literal opposite) except -1 nogil:
    """Call with the current clause falsified. The search for partners starts at the newest clause,
    so that defining a new variable takes no longer in a large formula."""
    cdef size_t negated = s.trail.size, at = s.clauses.size
    cdef uint32_t partners = s.occurrences[opposite]
    cdef Clause *clause
    while partners:
        at -= 1
        clause = clause_at(s, s.clauses.items[at])
        if not clause.is_deleted and contains(clause, opposite):
            if not negation_conflicts(s, literals_of(clause), clause.size, opposite):
                return False
            backtrack(s, negated)
            partners -= 1
        s.clock.ticks += 1 + clause.size // 8
        poll(&s.clock)
    return True


cdef inline bint contains(Clause *clause, Literal literal) noexcept nogil:
    cdef uint32_t at
    for at in range(clause.size):
        if literals_of(clause)[at] == literal:
            return True
    return False


cdef inline int rederive_facts(State *s) except -1 nogil:
    """The new facts are among the old ones, so there is no conflict."""
    cdef size_t at
    cdef Clause *clause
    backtrack(s, 0)
    for at in range(s.clauses.size):
        clause = clause_at(s, s.clauses.items[at])
        if not clause.is_deleted and clause.size == 1:
            assume(s, literals_of(clause)[0])
        s.clock.ticks += 1
        poll(&s.clock)
    finds_conflict(s)
    return 0
