# Takes in the caller's clauses, at the root level.

from libc.stdint cimport int32_t

from solvers.cdcl.arena cimport store_clause
from solvers.cdcl.marks cimport clear_marks, mark
from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.state cimport State
from solvers.cdcl.trail cimport assign
from solvers.cdcl.watches cimport watch_clause
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, from_dimacs, is_positive, variable_of
from solvers.native.memory cimport push_reserved

cdef enum:
    HAS_POSITIVE = 1
    HAS_NEGATIVE = 2


cdef inline int add_clauses(State *s, const int32_t *flat, size_t size,
                            int32_t extra) except -1 nogil:
    """Each clause ends in 0. An `extra` literal is added to every one."""
    cdef size_t at, start = 0
    cdef bint is_true = False
    s.clause.size = 0
    for at in range(size):
        if flat[at]:
            is_true |= add_literal(s, from_dimacs(flat[at]))
            continue
        if extra:
            is_true |= add_literal(s, from_dimacs(extra))
        clear_marks(s)
        if not is_true:
            if s.clause.size < at - start:
                log_clause(s, s.clause.items, s.clause.size, False)
            add_clause(s)
        start = at + 1
        s.clock.ticks += 4 + s.clause.size
        s.clause.size = is_true = 0
        poll(&s.clock)
    return 0


cdef inline bint add_literal(State *s, Literal literal) noexcept nogil:
    """Whether it makes the clause true. False and repeated literals are left out."""
    cdef int sign = HAS_POSITIVE if is_positive(literal) else HAS_NEGATIVE
    if s.values[literal]:
        return s.values[literal] > 0
    if s.marks[variable_of(literal)]:
        return s.marks[variable_of(literal)] != sign
    mark(s, variable_of(literal), sign)
    push_reserved(&s.clause, literal)
    return False


cdef inline int add_clause(State *s) except -1 nogil:
    if s.clause.size == 0:
        s.refuted = True
    elif s.clause.size == 1:
        assign(s, s.clause.items[0], 0, 0)
    else:
        watch_clause(s, store_clause(s, False, 0))
    return 0
