# The clause store: one array of words, clause after clause, each of two or more literals.
# A clause that shrinks leaves zero words behind it, and a deleted one is only flagged, until
# the next collection. Adding a clause can move the array: hold a ClauseRef, not a pointer.

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from solvers.cdcl.state cimport BY_SUM, Clause, ClauseRef, State
from solvers.native.literals cimport Literal, variable_of
from solvers.native.memory cimport out_of_memory, reserve

cdef enum:
    HEADER_WORDS = 3
    LEARNT = 1
    GARBAGE = 2
    VIVIFIED = 4
    IN_GATE = 8
    # Glue is the number of decision levels in a clause (LBD: Audemard and Simon, 2009).
    CORE_GLUE = 2  # kept unless it is unused for CORE_GRACE reductions
    CORE_GRACE = 8
    MIDDLE_GLUE = 6  # kept if it was used since the last reduction
    LARGEST_GLUE = 65535


cdef inline Clause *clause_at(State *s, ClauseRef ref) noexcept nogil:
    return <Clause *>(s.arena.items + ref)


cdef inline ClauseRef first_clause(State *s) noexcept nogil:
    return clause_from(s, 1)


cdef inline ClauseRef next_clause(State *s, ClauseRef ref) noexcept nogil:
    return clause_from(s, ref + HEADER_WORDS + clause_at(s, ref).size)


cdef inline ClauseRef clause_from(State *s, size_t index) noexcept nogil:
    while index < s.arena.size and not s.arena.items[index]:
        index += 1
    return <ClauseRef>index if index < s.arena.size else 0


cdef inline ClauseRef store_clause(State *s, bint learnt, uint32_t glue) except 0 nogil:
    """Copy `s.clause` into the arena."""
    cdef size_t ref = max(s.arena.size, <size_t>1), end = ref + HEADER_WORDS + s.clause.size
    if end >= BY_SUM:  # A watch has 31 bits for it.
        out_of_memory()
    reserve(&s.arena, end)
    s.arena.size = end
    cdef Clause *clause = clause_at(s, ref)
    clause.size = s.clause.size
    clause.resume = 2
    clause.flags = LEARNT if learnt else 0
    clause.glue = min(glue, <uint32_t>LARGEST_GLUE)
    renew_grace(clause)
    memcpy(clause.literals, s.clause.items, s.clause.size * sizeof(Literal))
    return ref


cdef inline void renew_grace(Clause *clause) noexcept nogil:
    if clause.glue <= CORE_GLUE:
        clause.grace = CORE_GRACE
    else:
        clause.grace = 1 if clause.glue <= MIDDLE_GLUE else 0


cdef inline bint is_original(Clause *clause) noexcept nogil:
    """Whether it is irredundant: neither learnt nor deleted."""
    return not clause.flags & (LEARNT | GARBAGE)


cdef inline bint is_satisfied(State *s, Clause *clause) noexcept nogil:
    cdef uint32_t at
    for at in range(clause.size):
        if s.values[clause.literals[at]] > 0:
            return True
    return False


cdef inline void delete_clause(State *s, Clause *clause) noexcept nogil:
    cdef uint32_t at
    if is_original(clause):
        for at in range(clause.size):
            s.elimination.tried[variable_of(clause.literals[at])] = False
    clause.flags |= GARBAGE


cdef inline void truncate_clause(Clause *clause, uint32_t size) noexcept nogil:
    cdef Literal *literals = clause.literals
    cdef uint32_t at
    for at in range(size, clause.size):
        literals[at] = 0
    clause.size = size
    clause.resume = 2
    clause.glue = min(<uint32_t>clause.glue, size - 1)
