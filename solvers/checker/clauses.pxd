# The live clauses, as a multiset: a deletion takes one copy, and does nothing if there is none.
# Tautologies are never stored.

from libc.stdint cimport UINT32_MAX, uint32_t
from libc.string cimport memmove

from solvers.checker.lookup cimport fill_buckets, find_step, hash_of_step, put_in_bucket
from solvers.checker.propagate cimport assume, finds_conflict, watch
from solvers.checker.state cimport FALSE, Clause, Reference, State, clause_at, literals_of
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal
from solvers.native.memory cimport out_of_memory, push, reserve

cdef enum:
    FIRST_REFERENCE = 1


cdef inline int add_clause(State *s) except -1 nogil:
    """Add the current clause, and propagate."""
    cdef Reference reference
    cdef Clause *clause
    cdef uint32_t unfalsified
    if s.is_tautology:
        return 0
    if s.clauses.size == s.bucket_count:
        fill_buckets(s, max(2 * s.bucket_count, <size_t>16))
    reference = store_step(s)
    clause = clause_at(s, reference)
    unfalsified = put_unfalsified_first(s, clause)
    put_in_bucket(s, reference)
    watch_clause(s, reference)
    if unfalsified == 1:
        assume(s, literals_of(clause)[0])
    s.is_refuted = unfalsified == 0 or finds_conflict(s)
    return 0


cdef inline int delete_clause(State *s) except -1 nogil:
    """Delete the current clause. The facts that were derived from it stay."""
    cdef Reference *link = find_step(s)
    cdef Clause *clause
    cdef size_t at
    if link == NULL:
        return 0
    clause = clause_at(s, link[0])
    link[0], clause.is_deleted = clause.next_in_bucket, True
    for at in range(s.step.size):
        s.occurrences[s.step.items[at]] -= 1
    s.deleted_words += words_for(clause.size)
    # The sweep is amortized over the deletions, since it visits every clause, literal and bucket.
    if 4 * s.deleted_words > s.arena.size + s.num_vars + s.bucket_count // 8:
        sweep(s)
    return 0


cdef inline size_t words_for(size_t size) noexcept nogil:
    return sizeof(Clause) // sizeof(uint32_t) + size


cdef inline Reference store_step(State *s) except 0 nogil:
    cdef size_t start = max(s.arena.size, <size_t>FIRST_REFERENCE), at
    cdef size_t end = start + words_for(s.step.size)
    cdef Clause *clause
    if end > UINT32_MAX:
        out_of_memory()
    reserve(&s.arena, end)
    push(&s.clauses, start)
    s.arena.size = end
    clause = clause_at(s, start)
    clause[0] = Clause(next_in_bucket=0, hash=hash_of_step(s), is_deleted=False, resume=2,
                       size=s.step.size)
    for at in range(s.step.size):
        literals_of(clause)[at] = s.step.items[at]
        s.occurrences[s.step.items[at]] += 1
    return start


cdef inline uint32_t put_unfalsified_first(State *s, Clause *clause) noexcept nogil:
    """Returns how many there are."""
    cdef Literal *literals = literals_of(clause)
    cdef uint32_t at, count = 0
    for at in range(clause.size):
        if s.values[literals[at]] != FALSE:
            literals[count], literals[at] = literals[at], literals[count]
            count += 1
    return count


cdef inline int watch_clause(State *s, Reference reference) except -1 nogil:
    cdef Clause *clause = clause_at(s, reference)
    cdef Literal *literals = literals_of(clause)
    if clause.size >= 2:
        watch(s, literals[0], reference, literals[1])
        watch(s, literals[1], reference, literals[0])
    return 0


cdef inline int sweep(State *s) except -1 nogil:
    """Close the gaps in the arena. Clauses keep their order and the literals that they watch."""
    cdef size_t at, words, count = 0, end = FIRST_REFERENCE
    cdef Clause *clause
    for at in range(2 * s.num_vars + 2):
        s.watches[at].size = 0
    for at in range(s.clauses.size):
        clause = clause_at(s, s.clauses.items[at])
        if not clause.is_deleted:
            words = words_for(clause.size)
            memmove(clause_at(s, end), clause, words * sizeof(uint32_t))
            watch_clause(s, end)
            s.clauses.items[count] = end
            count += 1
            end += words
        s.clock.ticks += 4
        poll(&s.clock)
    s.clauses.size, s.arena.size, s.deleted_words = count, end, 0
    return fill_buckets(s, s.bucket_count)
