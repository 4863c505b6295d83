# The counters of DPLL, and the two operations that keep them right.
#
# A clause is open while none of its literals is true. Assignments are undone in reverse
# order, so a closed clause's counters can stand still: they are right again when it reopens.

from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int64_t, uint32_t, uint64_t

from solvers.native.clock cimport Clock
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport Pool, Vector, push
from solvers.native.table cimport Table

cdef enum Rule:  # in the order of BRANCHING_RULES
    FIRST
    RANDOM
    MOMS
    JEROSLOW_WANG
    DLIS

cdef enum Event:
    DECISION
    UNIT
    PURE
    CONFLICT
    BACKTRACK
    EVENTS


cdef struct Branch:
    uint32_t trail_size  # its literal is the next on the trail
    bint is_second_try


cdef struct State:
    Table table
    Pool pool
    Clock clock
    uint64_t random
    Rule rule
    bint use_units, use_pures
    PyObject *trace
    int64_t events[<int>EVENTS]

    int8_t *values  # by literal: 1 true, -1 false, 0 unassigned
    Literal *trail
    uint32_t trail_size
    Branch *branches
    uint32_t depth

    Literal *closed_by  # by clause: its first true literal, or 0 while it is open
    uint32_t *unassigned  # by clause
    uint32_t *open_clauses  # the first num_open are open; the rest follow, last closed first
    uint32_t *open_index  # by clause
    uint32_t num_open
    uint32_t *frequency  # by literal: the open clauses it is in
    double *scores  # by literal; all zero between decisions

    int64_t false_clause  # -1 when there is none
    Vector units  # clauses that may be unit
    Vector pures  # literals that may be pure
    size_t next_unit, next_pure


cdef inline int assign(State *s, Literal literal) except -1 nogil:
    cdef Table *table = &s.table
    cdef Literal opposite = negate(literal)
    cdef uint32_t at, clause
    s.values[literal] = 1
    s.values[opposite] = -1
    s.trail[s.trail_size] = literal
    s.trail_size += 1
    for at in range(table.first[literal], table.first[literal + 1]):
        if not s.closed_by[table.occurrences[at]]:
            close_clause(s, table.occurrences[at], literal)
    for at in range(table.first[opposite], table.first[opposite + 1]):
        clause = table.occurrences[at]
        if not s.closed_by[clause]:
            s.unassigned[clause] -= 1
            if s.unassigned[clause] == 0 and s.false_clause < 0:
                s.false_clause = clause
            elif s.unassigned[clause] == 1 and s.use_units:
                push(&s.units, clause)
    s.clock.ticks += 1 + table.first[(literal | 1) + 1] - table.first[literal & ~1U]
    return 0


cdef inline int close_clause(State *s, uint32_t clause, Literal literal) except -1 nogil:
    cdef uint32_t at, last = s.open_clauses[s.num_open - 1]
    cdef Literal member
    s.closed_by[clause] = literal
    s.num_open -= 1
    s.open_clauses[s.open_index[clause]] = last
    s.open_index[last] = s.open_index[clause]
    s.open_clauses[s.num_open] = clause
    s.open_index[clause] = s.num_open
    for at in range(s.table.starts[clause], s.table.starts[clause + 1]):
        member = s.table.literals[at]
        s.frequency[member] -= 1
        if s.frequency[member] == 0 and s.use_pures and not s.values[member]:
            push(&s.pures, negate(member))
    s.clock.ticks += s.table.starts[clause + 1] - s.table.starts[clause]
    return 0


cdef inline void undo_last(State *s) noexcept nogil:
    cdef Table *table = &s.table
    s.trail_size -= 1
    cdef Literal literal = s.trail[s.trail_size], opposite = negate(literal)
    cdef uint32_t at, clause
    s.values[literal] = s.values[opposite] = 0
    for at in range(table.first[opposite], table.first[opposite + 1]):
        clause = table.occurrences[at]
        s.unassigned[clause] += not s.closed_by[clause]
    while s.num_open < table.num_clauses and s.closed_by[s.open_clauses[s.num_open]] == literal:
        clause = s.open_clauses[s.num_open]
        s.num_open += 1
        s.closed_by[clause] = 0
        for at in range(table.starts[clause], table.starts[clause + 1]):
            s.frequency[table.literals[at]] += 1
        s.clock.ticks += 1
    s.clock.ticks += 1 + table.first[opposite + 1] - table.first[opposite]
