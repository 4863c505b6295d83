# Assumptions share two decision levels: one for the context, which stays assigned between
# calls, and one for the query. A conflict on either ends the call, unless it can be learnt from.

from solvers.cdcl.search.causes cimport conflict_literals, find_causes
from solvers.cdcl.search.trail cimport assign, open_level
from solvers.cdcl.state cimport CONTEXT_LEVEL, QUERY_LEVEL, Span, State
from solvers.native.literals cimport Literal
from solvers.native.memory cimport Vector, push


cdef inline bint assumptions_are_due(State *s) noexcept nogil:
    return s.level < QUERY_LEVEL or s.level == QUERY_LEVEL and s.num_assumed < s.query.size


cdef inline void assume_next(State *s) noexcept nogil:
    """Assign one more assumption or open the next level. A false one becomes
    `s.false_assumption`."""
    cdef Vector *assumptions = &s.context if s.level == CONTEXT_LEVEL else &s.query
    cdef Literal literal
    if not s.level or s.num_assumed >= assumptions.size:
        open_level(s)
        s.num_assumed = s.query_decisions = 0
        if s.level == QUERY_LEVEL:
            find_false_assumption(s)
        return
    while s.num_assumed < assumptions.size:
        literal = assumptions.items[s.num_assumed]
        if s.values[literal] < 0:
            s.false_assumption = literal
            return
        if not s.values[literal]:
            assign(s, literal, 0, 0)
            s.query_decisions += 1
        s.num_assumed += 1


cdef inline void find_false_assumption(State *s) noexcept nogil:
    """If an assumption is false already, the others need not be propagated."""
    cdef size_t at
    for at in range(s.query.size):
        if s.values[s.query.items[at]] < 0:
            s.false_assumption = s.query.items[at]
            return


cdef inline bint can_learn(State *s) noexcept nogil:
    """A single assumption acts as a decision, and a conflict under it often yields a unit."""
    return s.level > QUERY_LEVEL or s.level == QUERY_LEVEL and s.query_decisions == 1


cdef inline int find_failed_assumptions(State *s) except -1 nogil:
    """After a failed call, put in `s.scratch` the unsatisfiable core of the assumptions."""
    s.scratch.size = 0
    if s.refuted:
        return 0
    if s.false_assumption:
        push(&s.scratch, s.false_assumption)
        find_causes(s, Span(&s.false_assumption, 1), &s.scratch)
    elif s.conflict:
        find_causes(s, conflict_literals(s), &s.scratch)
    return 0
