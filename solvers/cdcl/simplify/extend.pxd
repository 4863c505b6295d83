# Model reconstruction: assigns eliminated variables, in reverse order of elimination. The clauses
# of one of a variable's two literals are enough: that literal is false unless one of them needs it.

from libc.stdint cimport UINT32_MAX, uint32_t

from solvers.cdcl.arena cimport delete_clause
from solvers.cdcl.simplify.dense cimport occurrence
from solvers.cdcl.state cimport Clause, State
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.memory cimport Vector, push


cdef inline bint is_eliminated(State *s, Variable variable) noexcept nogil:
    return s.assignments[variable].position == UINT32_MAX


cdef inline int save_for_reconstruction(State *s, Literal pivot) except -1 nogil:
    """Take out the variable and its clauses, and remember those that have `pivot`."""
    cdef Vector *removed = &s.elimination.removed
    cdef Clause *clause
    cdef uint32_t at, index
    for at in range(s.watches[pivot].size):
        clause = occurrence(s, pivot, at)
        push(removed, pivot)
        for index in range(clause.size):
            if clause.literals[index] != pivot:
                push(removed, clause.literals[index])
        push(removed, clause.size)
        delete_clause(s, clause)
    for at in range(s.watches[negate(pivot)].size):
        delete_clause(s, occurrence(s, negate(pivot), at))
    make_true(s, negate(pivot))
    s.assignments[variable_of(pivot)].position = UINT32_MAX
    s.counts.eliminated_variables += 1
    return 0


cdef inline void extend_model(State *s) noexcept nogil:
    cdef Literal *words = s.elimination.removed.items
    cdef size_t at, start, end = s.elimination.removed.size
    while end:
        start = end - 1 - words[end - 1]
        for at in range(start, end - 1):
            if s.values[words[at]] > 0:
                break
        else:
            make_true(s, words[start])
        end = start


cdef inline void make_true(State *s, Literal literal) noexcept nogil:
    s.values[literal], s.values[negate(literal)] = 1, -1
