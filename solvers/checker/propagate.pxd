# Unit propagation with two watched literals. A deleted clause loses a watch when it is visited.

from libc.stdint cimport int8_t, uint32_t

from solvers.checker.state cimport (FALSE, TRUE, UNSET, Clause, Reference, State, clause_at,
                                    literals_of)
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport Vector, pop, push_reserved, reserve


cdef inline bint assume(State *s, Literal literal) noexcept nogil:
    """False if the literal is false already."""
    if s.values[literal] == UNSET:
        s.values[literal], s.values[negate(literal)] = TRUE, FALSE
        push_reserved(&s.trail, literal)
    return s.values[literal] == TRUE


cdef inline void backtrack(State *s, size_t size) noexcept nogil:
    """The first `size` literals of the trail must have been propagated."""
    cdef Literal literal
    while s.trail.size > size:
        literal = pop(&s.trail)
        s.values[literal] = s.values[negate(literal)] = UNSET
    s.propagated = size


cdef inline int watch(State *s, Literal literal, Reference reference,
                      Literal blocker) except -1 nogil:
    cdef Vector *watches = s.watches + literal
    reserve(watches, watches.size + 2)
    push_reserved(watches, reference)
    push_reserved(watches, blocker)
    return 0


cdef inline bint finds_conflict(State *s) except -1 nogil:
    while s.propagated < s.trail.size:
        s.propagated += 1
        if not visit_watches(s, negate(s.trail.items[s.propagated - 1])):
            return True
        poll(&s.clock)
    return False


cdef inline bint visit_watches(State *s, Literal falsified) except -1 nogil:
    """False on a conflict."""
    cdef Vector *watches = s.watches + falsified
    cdef uint32_t *at = watches.items
    cdef uint32_t *end = at + watches.size
    cdef const int8_t *values = s.values
    cdef bint is_consistent = True
    cdef Clause *clause
    cdef Literal *literals
    cdef Literal other
    cdef uint32_t found
    s.clock.ticks += 1 + watches.size // 2
    while at < end and is_consistent:
        if values[at[1]] == TRUE:
            at += 2
            continue
        clause = clause_at(s, at[0])
        if not clause.is_deleted:
            literals = literals_of(clause)
            other = literals[0] ^ literals[1] ^ falsified
            found = 0 if values[other] == TRUE else find_unfalsified(clause, values)
            if found == 0:
                is_consistent = assume(s, other)
                at[1] = other
                at += 2
                continue
            if values[literals[found]] == TRUE:
                at[1] = literals[found]
                at += 2
                continue
            literals[0], literals[1], literals[found] = other, literals[found], falsified
            watch(s, literals[1], at[0], other)
        end -= 2
        at[0], at[1] = end[0], end[1]
    watches.size = end - watches.items
    return is_consistent


cdef inline uint32_t find_unfalsified(Clause *clause, const int8_t *values) noexcept nogil:
    """The index of an unwatched literal that is not false, or 0. Going round from the last find
    keeps a long clause from taking quadratic time (Gent, 2013)."""
    cdef Literal *literals = literals_of(clause)
    cdef uint32_t at
    for at in range(clause.resume, clause.size):
        if values[literals[at]] != FALSE:
            clause.resume = at
            return at
    for at in range(2, clause.resume):
        if values[literals[at]] != FALSE:
            clause.resume = at
            return at
    return 0
