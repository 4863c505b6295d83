# Flags on variables for the length of one analysis. `s.marked` lists the variables that have one.

from libc.stdint cimport uint8_t, uint32_t

from solvers.cdcl.state cimport Clause, State
from solvers.native.literals cimport Literal, Variable, is_positive, variable_of
from solvers.native.memory cimport push_reserved

cdef enum:
    SEEN = 1
    REDUNDANT = 2
    NEEDED = 4
    UNRESOLVED = 8
    # The same bits, for noting which of a variable's literals a clause has.
    HAS_POSITIVE = 1
    HAS_NEGATIVE = 2


cdef inline void mark(State *s, Variable variable, uint8_t flag) noexcept nogil:
    if not s.marks[variable]:
        push_reserved(&s.marked, variable)
    s.marks[variable] |= flag


cdef inline uint8_t sign_flag(Literal literal) noexcept nogil:
    return HAS_POSITIVE if is_positive(literal) else HAS_NEGATIVE


cdef inline void mark_literal(State *s, Literal literal) noexcept nogil:
    mark(s, variable_of(literal), sign_flag(literal))


cdef inline void mark_literals(State *s, Clause *clause) noexcept nogil:
    cdef uint32_t at
    for at in range(clause.size):
        mark_literal(s, clause.literals[at])


cdef inline bint is_marked(State *s, Literal literal) noexcept nogil:
    return s.marks[variable_of(literal)] & sign_flag(literal)


cdef inline void clear_marks(State *s) noexcept nogil:
    cdef size_t at
    for at in range(s.marked.size):
        s.marks[s.marked.items[at]] = 0
    s.marked.size = 0
