# A formula that never changes, with the clauses that each literal is in.
# Repeated literals and tautologies are left out, so a clause has each variable at most once.

from libc.stdint cimport int32_t, uint32_t

from solvers.native.clock cimport Clock, poll
from solvers.native.literals cimport Literal, from_dimacs, negate
from solvers.native.memory cimport Pool, take


cdef struct Table:
    uint32_t num_vars, num_clauses, longest
    uint32_t empty_clauses  # these are among the clauses
    uint32_t tautologies  # these are not
    Literal *literals
    uint32_t *starts  # clause c is literals[starts[c]:starts[c + 1]]
    uint32_t *indices  # the index of clause c in the input
    uint32_t *occurrences
    uint32_t *first  # literal l is in occurrences[first[l]:first[l + 1]]


cdef inline int build_table(Table *table, Pool *pool, Clock *clock, const int32_t *flat,
                            size_t size, uint32_t num_vars, size_t num_clauses) except -1 nogil:
    table.num_vars = num_vars
    table.literals = <Literal *>take(pool, size - num_clauses + 1, sizeof(Literal))
    table.starts = <uint32_t *>take(pool, num_clauses + 1, sizeof(uint32_t))
    table.indices = <uint32_t *>take(pool, num_clauses, sizeof(uint32_t))
    copy_clauses(table, pool, clock, flat, size)
    list_occurrences(table, pool, clock)
    return 0


cdef inline int copy_clauses(Table *table, Pool *pool, Clock *clock, const int32_t *flat,
                             size_t size) except -1 nogil:
    cdef uint32_t *last_seen = <uint32_t *>take(pool, 2 * table.num_vars + 2, sizeof(uint32_t))
    cdef uint32_t end = 0, length, serial = 1
    cdef bint is_tautology = False
    cdef Literal literal
    cdef size_t at
    for at in range(size):
        if flat[at]:
            literal = from_dimacs(flat[at])
            is_tautology |= last_seen[negate(literal)] == serial
            if last_seen[literal] != serial:
                last_seen[literal] = serial
                table.literals[end] = literal
                end += 1
            continue
        length = end - table.starts[table.num_clauses]
        if is_tautology:
            table.tautologies += 1
            end -= length
        else:
            table.empty_clauses += length == 0
            table.longest = max(table.longest, length)
            table.indices[table.num_clauses] = serial - 1
            table.num_clauses += 1
            table.starts[table.num_clauses] = end
        serial += 1
        is_tautology = False
        clock.ticks += 1 + length
        poll(clock)
    return 0


cdef inline int list_occurrences(Table *table, Pool *pool, Clock *clock) except -1 nogil:
    cdef uint32_t total = table.starts[table.num_clauses], at, clause
    cdef Literal literal
    table.occurrences = <uint32_t *>take(pool, total, sizeof(uint32_t))
    table.first = <uint32_t *>take(pool, 2 * table.num_vars + 4, sizeof(uint32_t))
    # A counting sort. Counts are stored at literal + 2, so the prefix sums put each list's start at
    # literal + 1. Filling the list advances that entry to its end, which is the next list's start.
    for at in range(total):
        table.first[table.literals[at] + 2] += 1
        clock.ticks += 1
        poll(clock)
    for literal in range(2, 2 * table.num_vars + 4):
        table.first[literal] += table.first[literal - 1]
    for clause in range(table.num_clauses):
        for at in range(table.starts[clause], table.starts[clause + 1]):
            literal = table.literals[at]
            table.occurrences[table.first[literal + 1]] = clause
            table.first[literal + 1] += 1
            clock.ticks += 2
        poll(clock)
    return 0
