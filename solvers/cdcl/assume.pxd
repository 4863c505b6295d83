# Assumptions share two decision levels: one for the context, which stays assigned between
# calls, and one for the query. A conflict on either ends the call; none is analysed.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.marks cimport SEEN, clear_marks, mark
from solvers.cdcl.state cimport CONTEXT_LEVEL, QUERY_LEVEL, Clause, State
from solvers.cdcl.trail cimport Span, antecedents, assign, level_of, open_level
from solvers.native.literals cimport Literal, Variable, literal_of, variable_of
from solvers.native.memory cimport Vector, push


cdef inline bint assumptions_are_due(State *s) noexcept nogil:
    return s.level < QUERY_LEVEL or s.level == QUERY_LEVEL and s.placed < s.query.size


cdef inline void assume_next(State *s) noexcept nogil:
    """Assign one more assumption or open the next level. A false one becomes `s.clash`."""
    cdef Vector *assumptions = &s.context if s.level == CONTEXT_LEVEL else &s.query
    cdef Literal literal
    if not s.level or s.placed >= assumptions.size:
        open_level(s)
        s.placed = 0
        return
    literal = assumptions.items[s.placed]
    if s.values[literal] < 0:
        s.clash = literal
        return
    if not s.values[literal]:
        assign(s, literal, 0, 0)
    s.placed += 1


cdef inline int find_failed_assumptions(State *s) except -1 nogil:
    """After a failed call, put in `s.scratch` the assumptions that its conflict rests on."""
    cdef Clause *conflict
    cdef Variable variable
    cdef size_t visited = 0
    s.scratch.size = 0
    if s.refuted:
        return 0
    if s.clash:
        push(&s.scratch, s.clash)
        mark_causes(s, Span(&s.clash, 1))
    elif s.conflict:
        conflict = clause_at(s, s.conflict)
        mark_causes(s, Span(&conflict.literals[0], conflict.size))
    while visited < s.marked.size:
        variable = s.marked.items[visited]
        visited += 1
        if s.assignments[variable].reason:
            mark_causes(s, antecedents(s, variable))
        else:
            push(&s.scratch, literal_of(variable, s.values[2 * variable] > 0))
    clear_marks(s)
    return 0


cdef inline void mark_causes(State *s, Span causes) noexcept nogil:
    cdef uint32_t at
    for at in range(causes.size):
        if level_of(s, causes.literals[at]):
            mark(s, variable_of(causes.literals[at]), SEEN)
