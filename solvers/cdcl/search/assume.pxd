# Assumptions share two decision levels: one for the context, which stays assigned between
# calls, and one for the query. A conflict on either ends the call, unless it can be learnt from.

from solvers.cdcl.search.causes cimport conflict_literals, find_causes
from solvers.cdcl.search.trail cimport Span, assign, open_level
from solvers.cdcl.state cimport CONTEXT_LEVEL, QUERY_LEVEL, State
from solvers.native.literals cimport Literal
from solvers.native.memory cimport Vector, push


cdef inline bint assumptions_are_due(State *s) noexcept nogil:
    return s.level < QUERY_LEVEL or s.level == QUERY_LEVEL and s.placed < s.query.size


cdef inline void assume_next(State *s) noexcept nogil:
    """Assign one more assumption or open the next level. A false one becomes `s.clash`."""
    cdef Vector *assumptions = &s.context if s.level == CONTEXT_LEVEL else &s.query
    cdef Literal literal
    if not s.level or s.placed >= assumptions.size:
        open_level(s)
        s.placed = s.query_decisions = 0
        if s.level == QUERY_LEVEL:
            look_for_clash(s)
        return
    while s.placed < assumptions.size:
        literal = assumptions.items[s.placed]
        if s.values[literal] < 0:
            s.clash = literal
            return
        if not s.values[literal]:
            assign(s, literal, 0, 0)
            s.query_decisions += 1
        s.placed += 1


cdef inline void look_for_clash(State *s) noexcept nogil:
    """One that is false already spares the propagation of all the others."""
    cdef size_t at
    for at in range(s.query.size):
        if s.values[s.query.items[at]] < 0:
            s.clash = s.query.items[at]
            return


cdef inline bint can_learn(State *s) noexcept nogil:
    """A lone assumption is like a decision. What its failure teaches is often a fact."""
    return s.level > QUERY_LEVEL or s.level == QUERY_LEVEL and s.query_decisions == 1


cdef inline int find_failed_assumptions(State *s) except -1 nogil:
    """After a failed call, put in `s.scratch` the assumptions that its conflict rests on."""
    s.scratch.size = 0
    if s.refuted:
        return 0
    if s.clash:
        push(&s.scratch, s.clash)
        find_causes(s, Span(&s.clash, 1), &s.scratch)
    elif s.conflict:
        find_causes(s, conflict_literals(s), &s.scratch)
    return 0
