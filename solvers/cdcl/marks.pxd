# Flags on variables for the length of one analysis. `s.marked` lists who has any.

from libc.stdint cimport uint8_t

from solvers.cdcl.state cimport State
from solvers.native.literals cimport Variable
from solvers.native.memory cimport push_reserved

cdef enum:
    SEEN = 1
    REDUNDANT = 2
    NEEDED = 4


cdef inline void mark(State *s, Variable variable, uint8_t flag) noexcept nogil:
    if not s.marks[variable]:
        push_reserved(&s.marked, variable)
    s.marks[variable] |= flag


cdef inline void clear_marks(State *s) noexcept nogil:
    cdef size_t at
    for at in range(s.marked.size):
        s.marks[s.marked.items[at]] = 0
    s.marked.size = 0
