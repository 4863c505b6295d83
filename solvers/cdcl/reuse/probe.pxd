# What unit propagation alone shows about many literals at once. There must be no context.

from libc.stdint cimport int64_t, uint8_t, uint32_t

from solvers.cdcl.search.causes cimport conflict_literals, find_causes
from solvers.cdcl.search.propagate cimport propagate
from solvers.cdcl.search.trail cimport backtrack, decide_literal, open_level
from solvers.cdcl.state cimport QUERY_LEVEL, ROOT_LEVEL, Span, State
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport push

cdef enum:
    TICKS_PER_LITERAL = 300
    FEWEST_TICKS = 2000000


cdef inline int start_probing(State *s) except -1 nogil:
    backtrack(s, ROOT_LEVEL)
    s.scratch.size = 0
    s.refuted = s.refuted or not propagate(s)
    while not s.refuted and s.level < QUERY_LEVEL:
        open_level(s)
    return not s.refuted


cdef inline int find_cores(State *s) except -1 nogil:
    """Assume the query's literals in turn, skipping each that fails. The core of each failure goes
    into `s.scratch`, followed by 0."""
    cdef int64_t limit = s.clock.ticks + FEWEST_TICKS + TICKS_PER_LITERAL * s.query.size
    cdef Literal literal
    cdef size_t at
    for at in range(s.query.size if start_probing(s) else 0):
        literal = s.query.items[at]
        if s.values[literal] < 0:
            push(&s.scratch, literal)
            find_causes(s, Span(&literal, 1), &s.scratch)
            push(&s.scratch, 0)
        elif not s.values[literal]:
            decide_literal(s, literal)
            if not propagate(s):
                find_causes(s, conflict_literals(s), &s.scratch)
                push(&s.scratch, 0)
                backtrack(s, s.level - 1)
        if s.clock.ticks > limit:
            break
    backtrack(s, ROOT_LEVEL)
    return 0


cdef inline int find_exclusions(State *s, const uint8_t *is_asked) except -1 nogil:
    """For each query literal that excludes others, put it, those others and 0 in `s.scratch`."""
    cdef int64_t limit = s.clock.ticks + FEWEST_TICKS + TICKS_PER_LITERAL * s.query.size
    cdef uint32_t position
    cdef size_t at, start
    for at in range(s.query.size if start_probing(s) else 0):
        if s.values[s.query.items[at]] or s.clock.ticks > limit:
            continue
        decide_literal(s, s.query.items[at])
        propagate(s)
        start = s.scratch.size
        push(&s.scratch, s.query.items[at])
        for position in range(s.levels[s.level].trail_start, s.trail_size):
            if is_asked[negate(s.trail[position])]:
                push(&s.scratch, negate(s.trail[position]))
        if s.scratch.size > start + 1:
            push(&s.scratch, 0)
        else:
            s.scratch.size = start
        backtrack(s, QUERY_LEVEL)
    backtrack(s, ROOT_LEVEL)
    return 0
