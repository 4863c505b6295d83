# Adds the caller's clauses, at the root level.

from libc.stdint cimport int32_t

from solvers.cdcl.arena cimport store_clause
from solvers.cdcl.marks cimport clear_marks, is_marked, mark_literal
from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.reuse.occurrences cimport index_clause
from solvers.cdcl.reuse.pool cimport models_with_any
from solvers.cdcl.search.trail cimport assign
from solvers.cdcl.state cimport ClauseRef, State
from solvers.cdcl.watches cimport watch_clause
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, from_dimacs, variable_of
from solvers.native.memory cimport push_reserved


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
        s.clause.size = 0
        is_true = False
        poll(&s.clock)
    return 0


cdef inline bint add_literal(State *s, Literal literal) noexcept nogil:
    """Whether it makes the clause true. False and repeated literals are left out."""
    if s.values[literal]:
        return s.values[literal] > 0
    if s.marks[variable_of(literal)]:
        return not is_marked(s, literal)
    mark_literal(s, literal)
    push_reserved(&s.clause, literal)
    return False


cdef inline int add_clause(State *s) except -1 nogil:
    cdef ClauseRef ref
    if s.pool.valid:
        s.pool.valid &= models_with_any(s, s.clause.items, s.clause.size)
    if s.clause.size == 0:
        s.refuted = True
    elif s.clause.size == 1:
        assign(s, s.clause.items[0], 0, 0)
    else:
        ref = store_clause(s, False, 0)
        watch_clause(s, ref)
        if s.repair.is_indexed:
            index_clause(s, ref)
    return 0
