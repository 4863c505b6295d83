# Replaces all of a learnt clause's literals of one level by that level's unique implication
# point, where this brings in nothing new from lower levels (Fleury and Biere, 2021).
# Call after `minimize`, whose marks it reuses.

from libc.stdint cimport uint32_t

from solvers.cdcl.marks cimport NEEDED, REDUNDANT, SEEN, UNRESOLVED, mark
from solvers.cdcl.search.minimize cimport is_implied
from solvers.cdcl.search.trail cimport antecedents, level_of
from solvers.cdcl.state cimport Span, State
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.sorting cimport Keyed, push_keyed, sort_keyed


cdef inline int shrink(State *s) except -1 nogil:
    cdef Literal *literals = s.clause.items
    cdef size_t at, start = 0, end, count = s.clause.size - 1
    cdef Literal point
    s.sorting.size = 0
    for at in range(1, s.clause.size):
        push_keyed(&s.sorting, ~s.assignments[variable_of(literals[at])].position, literals[at])
    cdef Keyed *order = sort_keyed(&s.sorting)
    s.clause.size = 1
    while start < count:
        end = start + 1
        while end < count and level_of(s, order[end].item) == level_of(s, order[start].item):
            end += 1
        point = implication_point(s, order + start, end - start) if end - start > 1 else 0
        for at in range(start, start + 1 if point else end):
            literals[s.clause.size] = negate(point) if point else order[at].item
            s.clause.size += 1
        start = end
    return 0


cdef inline Literal implication_point(State *s, Keyed *block, size_t count) noexcept nogil:
    """A true literal that implies the block's, given the rest of the clause. 0 if there is none."""
    cdef uint32_t at, position = ~block[0].key, level = level_of(s, block[0].item)
    cdef Variable other
    cdef Span reason
    for at in range(count):
        mark(s, variable_of(block[at].item), UNRESOLVED)
    while count > 1:
        if not s.assignments[variable_of(s.trail[position])].reason:
            return 0  # A level of assumptions has several decisions.
        reason = antecedents(s, variable_of(s.trail[position]))
        s.clock.ticks += 1
        for at in range(reason.size):
            other = variable_of(reason.literals[at])
            if s.assignments[other].level == level:
                count += not s.marks[other] & UNRESOLVED
                mark(s, other, UNRESOLVED)
            elif s.assignments[other].level and not s.marks[other] & (SEEN | REDUNDANT):
                if s.marks[other] & NEEDED or not is_implied(s, other, 1):
                    return 0
        count -= 1
        position -= 1
        while not s.marks[variable_of(s.trail[position])] & UNRESOLVED:
            position -= 1
    return s.trail[position]
