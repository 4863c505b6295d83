# Which value a decision tries. Focused mode takes the variable's last. Stable mode aims at the
# longest trail that had no conflict: the target (Biere and Fleury, 2020).

from libc.stdint cimport int8_t, uint32_t

from solvers.cdcl.state cimport State
from solvers.native.literals cimport Variable, is_positive, variable_of


cdef inline bint phase_of(State *s, Variable variable) noexcept nogil:
    if s.is_stable and s.phases.target[variable]:
        return s.phases.target[variable] > 0
    return s.phases.saved[variable]


cdef inline void set_phase(State *s, Variable variable, bint positive) noexcept nogil:
    s.phases.saved[variable] = positive
    s.phases.target[variable] = 0


cdef inline void note_longest_trail(State *s) noexcept nogil:
    """Call at a conflict. The levels below it had none."""
    cdef uint32_t size = s.levels[s.level].trail_start
    if size > s.phases.target_size:
        s.phases.target_size = size
        copy_trail(s, s.phases.target, size)
    if size > s.phases.best_size:
        s.phases.best_size = size
        copy_trail(s, s.phases.best, size)


cdef inline void copy_trail(State *s, int8_t *phases, uint32_t size) noexcept nogil:
    cdef uint32_t position
    for position in range(s.levels[1].trail_start, size):
        phases[variable_of(s.trail[position])] = 1 if is_positive(s.trail[position]) else -1
