# Which literals hold in every model. Each is denied in turn, and a kept model is mended to suit.
# Whatever else the mending changes is not forced either.

from libc.stdint cimport int8_t, int64_t, uint32_t

from solvers.cdcl.loop cimport find_model
from solvers.cdcl.reuse.pool cimport holders
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.state cimport CONTEXT_LEVEL, QUERY_LEVEL, SATISFIABLE, State
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport push

cdef enum:
    COARSENING = 8


cdef inline int keep_forced(State *s, int8_t *is_suspect, size_t *done) except -1 nogil:
    """`is_suspect` goes by literal, and ends up 0 for all but the forced ones.

    Taken in their order, the links of a chain would each be mended along all the rest. So the
    variables go in ever finer strides. The later come first, since they tend to need the earlier.
    """
    cdef int64_t variable, stride = 1
    done[0] = 0
    while stride * COARSENING < s.num_vars:
        stride *= COARSENING
    while stride:
        variable = s.num_vars
        while variable > 0:
            try_denying(s, is_suspect, 2 * variable)
            try_denying(s, is_suspect, 2 * variable + 1)
            variable -= stride
            done[0] += stride == 1
        stride //= COARSENING
    return 0


cdef inline int try_denying(State *s, int8_t *is_suspect, Literal literal) except -1 nogil:
    """A suspect is 1 until it is found to be forced, and then 2."""
    cdef uint32_t position
    if is_suspect[literal] != 1:
        return 0
    is_suspect[literal] = 0
    if s.pool.valid & holders(s, negate(literal)):
        return 0
    backtrack(s, CONTEXT_LEVEL)
    s.query.size = 0
    push(&s.query, negate(literal))
    if find_model(s) == SATISFIABLE:
        for position in range(s.levels[QUERY_LEVEL].trail_start, s.trail_size):
            is_suspect[negate(s.trail[position])] = 0
    else:
        is_suspect[literal] = 2
    s.clock.ticks += 10
    return poll(&s.clock)
