# The backbone: the literals that hold in every model. The negation of each candidate is assumed in
# turn, and a kept model is repaired to satisfy it. Any other literal that the repair flips is not
# in the backbone either.

from libc.stdint cimport int8_t, int64_t, uint32_t

from solvers.cdcl.loop cimport find_model
from solvers.cdcl.reuse.pool cimport models_with
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.state cimport CONTEXT_LEVEL, QUERY_LEVEL, SATISFIABLE, State
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport push

cdef enum:
    STRIDE_FACTOR = 8


cdef inline int filter_backbone(State *s, int8_t *is_candidate, size_t *done) except -1 nogil:
    """`is_candidate` is indexed by literal. Afterwards it is nonzero only for the backbone.

    In variable order, each repair in a chain of implications would flip the rest of the chain. So
    variables are visited in decreasing strides, and highest first, since later variables tend to
    imply earlier ones.
    """
    cdef int64_t variable, stride = 1
    done[0] = 0
    while stride * STRIDE_FACTOR < s.num_vars:
        stride *= STRIDE_FACTOR
    while stride:
        variable = s.num_vars
        while variable > 0:
            test_candidate(s, is_candidate, 2 * variable)
            test_candidate(s, is_candidate, 2 * variable + 1)
            variable -= stride
            done[0] += stride == 1
        stride //= STRIDE_FACTOR
    return 0


cdef inline int test_candidate(State *s, int8_t *is_candidate, Literal literal) except -1 nogil:
    """A candidate's flag is 1 while it is untested, and 2 once it is in the backbone."""
    cdef uint32_t position
    if is_candidate[literal] != 1:
        return 0
    is_candidate[literal] = 0
    if s.pool.valid & models_with(s, negate(literal)):
        return 0
    backtrack(s, CONTEXT_LEVEL)
    s.query.size = 0
    push(&s.query, negate(literal))
    if find_model(s) == SATISFIABLE:
        for position in range(s.levels[QUERY_LEVEL].trail_start, s.trail_size):
            is_candidate[negate(s.trail[position])] = 0
    else:
        is_candidate[literal] = 2
    s.clock.ticks += 10
    return poll(&s.clock)
