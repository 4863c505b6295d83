# The assigned literals in order, cut into decision levels. A literal with a reason is the
# first of that clause, unless the clause is binary. Facts keep no reason.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.search.vsids cimport enqueue
from solvers.cdcl.state cimport BY_SUM, Assignment, Clause, ClauseRef, Span, State
from solvers.cdcl.sums.reasons cimport reason_from_sum
from solvers.cdcl.sums.slack cimport restore_slacks
from solvers.native.literals cimport Literal, Variable, is_positive, negate, variable_of


cdef inline void assign(State *s, Literal literal, ClauseRef reason,
                        Literal partner) noexcept nogil:
    cdef Assignment *assignment = &s.assignments[variable_of(literal)]
    assignment.level = s.level
    assignment.position = s.trail_size
    assignment.reason = reason if s.level else 0
    assignment.partner = partner
    s.trail[s.trail_size] = literal
    s.trail_size += 1
    s.values[literal] = 1
    s.values[negate(literal)] = -1


cdef inline uint32_t level_of(State *s, Literal literal) noexcept nogil:
    return s.assignments[variable_of(literal)].level


cdef inline Span antecedents(State *s, Variable variable) noexcept nogil:
    """The false literals of the clause that implied the variable."""
    cdef Assignment *assignment = &s.assignments[variable]
    if assignment.partner:
        return Span(&assignment.partner, 1)
    if assignment.reason >= BY_SUM:
        return reason_from_sum(s, variable)
    cdef Clause *clause = clause_at(s, assignment.reason)
    return Span(&clause.literals[1], clause.size - 1)


cdef inline uint32_t count_facts(State *s) noexcept nogil:
    return s.levels[1].trail_start if s.level else s.trail_size


cdef inline void open_level(State *s) noexcept nogil:
    s.level += 1
    s.levels[s.level].trail_start = s.trail_size


cdef inline void decide_literal(State *s, Literal literal) noexcept nogil:
    open_level(s)
    assign(s, literal, 0, 0)


cdef inline Literal decision_at(State *s, uint32_t level) noexcept nogil:
    return s.trail[s.levels[level].trail_start]


cdef inline void backtrack(State *s, uint32_t level) noexcept nogil:
    """Undo the levels above `level`, saving each variable's phase."""
    cdef uint32_t position, kept
    cdef Literal literal
    if level >= s.level:
        return
    kept = s.levels[level + 1].trail_start
    if s.sums.size:
        restore_slacks(s, kept)
    for position in range(kept, s.trail_size):
        literal = s.trail[position]
        s.values[literal] = s.values[negate(literal)] = 0
        if not s.is_probing:
            s.phases.saved[variable_of(literal)] = is_positive(literal)
        enqueue(&s.heap, variable_of(literal))
    s.trail_size = kept
    s.propagated = min(s.propagated, kept)
    s.level = level
    s.conflict = s.false_assumption = 0
    # A level is complete before the next one opens.
    s.num_assumed = <uint32_t>-1
