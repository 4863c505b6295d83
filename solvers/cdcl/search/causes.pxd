# Traces assigned literals back to the decisions and assumptions that they follow from.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.marks cimport SEEN, clear_marks, mark
from solvers.cdcl.search.trail cimport antecedents, level_of
from solvers.cdcl.state cimport BY_SUM, Clause, Span, State
from solvers.cdcl.sums.reasons cimport conflict_from_sum
from solvers.native.literals cimport Variable, literal_of, variable_of
from solvers.native.memory cimport Vector, push


cdef inline Span conflict_literals(State *s) noexcept nogil:
    if s.conflict >= BY_SUM:
        return conflict_from_sum(s)
    cdef Clause *conflict = clause_at(s, s.conflict)
    return Span(&conflict.literals[0], conflict.size)


cdef inline int find_causes(State *s, Span effects, Vector *causes) except -1 nogil:
    """Appends them to `causes`, each as the literal that is true."""
    cdef Variable variable
    cdef size_t visited = 0
    mark_unless_facts(s, effects)
    while visited < s.marked.size:
        variable = s.marked.items[visited]
        visited += 1
        if s.assignments[variable].reason:
            mark_unless_facts(s, antecedents(s, variable))
        else:
            push(causes, literal_of(variable, s.values[2 * variable] > 0))
    s.clock.ticks += visited
    clear_marks(s)
    return 0


cdef inline void mark_unless_facts(State *s, Span span) noexcept nogil:
    cdef uint32_t at
    for at in range(span.size):
        if level_of(s, span.literals[at]):
            mark(s, variable_of(span.literals[at]), SEEN)
