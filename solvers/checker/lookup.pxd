# Finds a live clause by its literals, in any order. Each bucket is a chain through the clauses.

from libc.stdint cimport uint32_t
from libc.string cimport memset

from solvers.checker.state cimport Clause, Reference, State, clause_at, literals_of
from solvers.checker.variables cimport hash_number
from solvers.native.clock cimport poll
from solvers.native.memory cimport enlarge


cdef inline uint32_t hash_of_step(State *s) noexcept nogil:
    cdef uint32_t total = 0
    cdef size_t at
    for at in range(s.step.size):
        total += hash_number(s.step.items[at])
    return total


cdef inline Reference *find_step(State *s) noexcept nogil:
    """The link that leads to a copy of the current clause, or NULL."""
    cdef uint32_t wanted = hash_of_step(s)
    cdef Reference *link
    cdef Clause *clause
    if s.bucket_count == 0:
        return NULL
    link = s.buckets + (wanted & (s.bucket_count - 1))
    while link[0] != 0:
        clause = clause_at(s, link[0])
        if clause.hash == wanted and equals_step(s, clause):
            return link
        link = &clause.next_in_bucket
        s.clock.ticks += 1
    return NULL


cdef inline bint equals_step(State *s, Clause *clause) noexcept nogil:
    cdef uint32_t at
    for at in range(clause.size):
        if not s.is_in_step[literals_of(clause)[at]]:
            return False
    return clause.size == s.step.size


cdef inline void put_in_bucket(State *s, Reference reference) noexcept nogil:
    cdef Clause *clause = clause_at(s, reference)
    cdef Reference *bucket = s.buckets + (clause.hash & (s.bucket_count - 1))
    clause.next_in_bucket, bucket[0] = bucket[0], reference


cdef inline int fill_buckets(State *s, size_t count) except -1 nogil:
    """Start again with `count` buckets: a power of two, and no fewer than before."""
    cdef size_t at
    enlarge(&s.buckets, s.bucket_count, count, sizeof(Reference))
    memset(s.buckets, 0, s.bucket_count * sizeof(Reference))
    s.bucket_count = count
    for at in range(s.clauses.size):
        if not clause_at(s, s.clauses.items[at]).is_deleted:
            put_in_bucket(s, s.clauses.items[at])
        s.clock.ticks += 1
        poll(&s.clock)
    return 0
