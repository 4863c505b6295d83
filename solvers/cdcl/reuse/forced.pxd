# Which literals hold in every model. Each is denied in turn, and a kept model is mended to suit.
# Whatever else the mending changes is not forced either.

from libc.stdint cimport int8_t, uint32_t

from solvers.cdcl.loop cimport find_model
from solvers.cdcl.reuse.pool cimport holders
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.state cimport CONTEXT_LEVEL, QUERY_LEVEL, SATISFIABLE, State
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport push


cdef inline int keep_forced(State *s, int8_t *is_suspect, size_t *done) except -1 nogil:
    """`is_suspect` goes by literal, and ends up true of just the forced ones among them."""
    cdef Literal literal
    cdef uint32_t position
    # Later symbols tend to depend on earlier ones, so one mending settles several.
    for literal in range(2 * s.num_vars + 1, 1, -1):
        done[0] = s.num_vars - literal // 2
        if is_suspect[literal] and s.pool.valid & holders(s, negate(literal)):
            is_suspect[literal] = False
        if not is_suspect[literal]:
            continue
        backtrack(s, CONTEXT_LEVEL)
        s.query.size = 0
        push(&s.query, negate(literal))
        if find_model(s) == SATISFIABLE:
            for position in range(s.levels[QUERY_LEVEL].trail_start, s.trail_size):
                is_suspect[negate(s.trail[position])] = False
        s.clock.ticks += 10
        poll(&s.clock)
    return 0
