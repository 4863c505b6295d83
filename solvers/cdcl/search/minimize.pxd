# Drops from a learnt clause the literals that its others imply (Sörensson and Biere, 2009).

from libc.stdint cimport UINT32_MAX, uint32_t

from solvers.cdcl.marks cimport NEEDED, REDUNDANT, SEEN, mark
from solvers.cdcl.search.trail cimport antecedents, level_of
from solvers.cdcl.state cimport Assignment, Level, Span, State
from solvers.native.literals cimport Literal, Variable, variable_of

cdef enum:
    DEEPEST_SEARCH = 200  # bounds the recursion


cdef inline void minimize(State *s) noexcept nogil:
    """The first literal stays. The others must be marked SEEN."""
    cdef Literal *literals = s.clause.items
    cdef uint32_t at, kept = 1
    cdef Assignment *assignment
    cdef Level *level
    s.stamp += 1
    for at in range(1, s.clause.size):
        assignment = &s.assignments[variable_of(literals[at])]
        level = &s.levels[assignment.level]
        if level.stamp != s.stamp:
            level.stamp, level.seen_count, level.earliest_seen = s.stamp, 0, UINT32_MAX
        level.seen_count += 1
        level.earliest_seen = min(level.earliest_seen, assignment.position)
    for at in range(1, s.clause.size):
        if (s.levels[level_of(s, literals[at])].seen_count == 1
                or not is_implied(s, variable_of(literals[at]), 0)):
            literals[kept] = literals[at]
            kept += 1
    s.clause.size = kept


cdef inline bint is_implied(State *s, Variable variable, int depth) noexcept nogil:
    cdef Assignment *assignment = &s.assignments[variable]
    cdef Level *level = &s.levels[assignment.level]
    cdef Span reason
    cdef Variable other
    cdef uint32_t at
    # An implied literal needs an earlier one of its own level in the clause.
    if (not assignment.reason or level.stamp != s.stamp
            or assignment.position <= level.earliest_seen or depth > DEEPEST_SEARCH):
        return False
    reason = antecedents(s, variable)
    s.clock.ticks += 1
    for at in range(reason.size):
        other = variable_of(reason.literals[at])
        if s.marks[other] & (SEEN | REDUNDANT) or not s.assignments[other].level:
            continue
        if s.marks[other] & NEEDED or not is_implied(s, other, depth + 1):
            mark(s, variable, NEEDED)
            return False
    mark(s, variable, REDUNDANT)
    return True
