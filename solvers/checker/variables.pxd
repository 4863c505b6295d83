# Variables are renumbered in the order they appear, so a huge number costs no more memory
# than a small one. The table of names has linear probing, and is at most half full.

from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from solvers.checker.state cimport Name, State
from solvers.native.literals cimport Variable
from solvers.native.memory cimport Vector, enlarge, out_of_memory, reserve

cdef enum:
    MOST_VARIABLES = 1 << 30


cdef inline uint32_t hash_number(uint64_t number) noexcept nogil:
    number *= 0x9E3779B97F4A7C15ULL
    return ((number ^ number >> 32) * 0x9E3779B97F4A7C15ULL) >> 32


cdef inline Variable variable_named(State *s, uint64_t number) except 0 nogil:
    cdef Name *name
    if 2 * (s.num_vars + 1) >= s.room_for_literals:
        make_room(s)
    name = slot_for(s.names, s.room_for_literals, number)
    if name.number == 0:
        s.num_vars += 1
        name.number, name.variable = number, s.num_vars
    return name.variable


cdef inline Name *slot_for(Name *names, size_t slots, uint64_t number) noexcept nogil:
    cdef size_t at = hash_number(number) & (slots - 1)
    while names[at].number != 0 and names[at].number != number:
        at = (at + 1) & (slots - 1)
    return names + at


cdef inline int make_room(State *s) except -1 nogil:
    cdef size_t old = s.room_for_literals, new = max(2 * old, <size_t>16), at
    cdef Name *names = NULL
    if s.num_vars >= MOST_VARIABLES - 1:
        out_of_memory()
    enlarge(&s.values, old, new, sizeof(int8_t))
    enlarge(&s.is_in_step, old, new, sizeof(uint8_t))
    enlarge(&s.occurrences, old, new, sizeof(uint32_t))
    enlarge(&s.watches, old, new, sizeof(Vector))
    reserve(&s.trail, new // 2)
    enlarge(&names, 0, new, sizeof(Name))
    for at in range(old):
        if s.names[at].number != 0:
            slot_for(names, new, s.names[at].number)[0] = s.names[at]
    free(s.names)
    s.names, s.room_for_literals = names, new
    return 0
