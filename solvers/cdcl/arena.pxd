# The clause store: one array of words, clause after clause, each of two or more literals.
# A clause that shrinks leaves zero words behind it, and a deleted one is only flagged, until
# the next collection. Adding a clause can move the array: hold a ClauseRef, not a pointer.

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.state cimport Clause, ClauseRef, State
from solvers.native.literals cimport Literal
from solvers.native.memory cimport out_of_memory, reserve

cdef enum:
    HEADER_WORDS = 3
    LEARNT = 1
    GARBAGE = 2
    # Glue is the number of decision levels in a clause (LBD: Audemard and Simon, 2009).
    CORE_GLUE = 2  # kept unless it lies idle for very long
    MIDDLE_GLUE = 6  # kept while it is used now and then
    LARGEST_GLUE = 65535


cdef inline Clause *clause_at(State *s, ClauseRef ref) noexcept nogil:
    return <Clause *>(s.arena.items + ref)


cdef inline ClauseRef first_clause(State *s) noexcept nogil:
    return clause_from(s, 1)


cdef inline ClauseRef next_clause(State *s, ClauseRef ref) noexcept nogil:
    return clause_from(s, ref + HEADER_WORDS + clause_at(s, ref).size)


cdef inline ClauseRef clause_from(State *s, size_t place) noexcept nogil:
    while place < s.arena.size and not s.arena.items[place]:
        place += 1
    return <ClauseRef>place if place < s.arena.size else 0


cdef inline ClauseRef store_clause(State *s, bint learnt, uint32_t glue) except 0 nogil:
    """Copy `s.clause` into the arena."""
    cdef size_t ref = max(s.arena.size, <size_t>1), end = ref + HEADER_WORDS + s.clause.size
    if end >= 1ULL << 31:  # A watch has 31 bits for it.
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
    clause.grace = 30 if clause.glue <= CORE_GLUE else 2 if clause.glue <= MIDDLE_GLUE else 1


cdef inline int delete_clause(State *s, Clause *clause) except -1 nogil:
    clause.flags |= GARBAGE
    return log_clause(s, clause.literals, clause.size, True)


cdef inline void truncate_clause(Clause *clause, uint32_t size) noexcept nogil:
    cdef Literal *literals = clause.literals
    cdef uint32_t at
    for at in range(size, clause.size):
        literals[at] = 0
    clause.size = size
    clause.resume = 2
    clause.glue = min(<uint32_t>clause.glue, size - 1)
