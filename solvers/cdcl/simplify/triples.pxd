# The variables of each original clause of three literals, with a queue of those to try again.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport clause_at, first_clause, is_original, next_clause
from solvers.cdcl.state cimport Clause, ClauseRef, State
from solvers.native.clock cimport poll
from solvers.native.literals cimport Variable, variable_of
from solvers.native.memory cimport pop, push, take


cdef struct Triple:
    Variable variables[3]
    uint32_t next[3]  # for each variable, the next triple that has it, or 0
    bint is_queued


cdef struct Triples:
    Triple *items  # from 1
    uint32_t count, passed
    uint32_t *first  # by variable: a triple that has it, or 0


cdef inline int list_triples(State *s, Triples *triples) except -1 nogil:
    """Repeats are left out where a small table shows them: an XOR has four clauses."""
    cdef ClauseRef ref = first_clause(s)
    cdef uint32_t digest
    cdef size_t at
    s.scratch.size = s.candidates.size = triples.count = triples.passed = 0
    while ref:
        if clause_at(s, ref).size == 3 and is_original(clause_at(s, ref)):
            push(&s.scratch, ref)
        ref = next_clause(s, ref)
    cdef size_t width = 2 * s.scratch.size + 1
    cdef uint32_t *seen = <uint32_t *>take(&s.elimination.pool, width, sizeof(uint32_t))
    triples.items = <Triple *>take(&s.elimination.pool, s.scratch.size + 1, sizeof(Triple))
    triples.first = <uint32_t *>take(&s.elimination.pool, s.num_vars + 1, sizeof(uint32_t))
    for at in range(s.scratch.size):
        digest = digest_of(clause_at(s, s.scratch.items[at]))
        if seen[digest % width] != digest:
            seen[digest % width] = digest
            add_triple(triples, clause_at(s, s.scratch.items[at]))
        s.clock.ticks += 2
        poll(&s.clock)
    return 0


cdef inline uint32_t digest_of(Clause *clause) noexcept nogil:
    """Of its variables, in any order."""
    cdef uint32_t at, mixed, digest = 0
    for at in range(3):
        mixed = variable_of(clause.literals[at]) * 2654435761U
        digest += (mixed ^ mixed >> 15) * 2246822519U
    return digest


cdef inline void add_triple(Triples *triples, Clause *clause) noexcept nogil:
    cdef Triple *triple = &triples.items[triples.count + 1]
    cdef Variable variable
    cdef uint32_t at
    triples.count += 1
    for at in range(3):
        variable = triple.variables[at] = variable_of(clause.literals[at])
        triple.next[at], triples.first[variable] = triples.first[variable], triples.count


cdef inline Triple *next_triple(State *s, Triples *triples) noexcept nogil:
    """A queued one, or else the next of one pass, which goes on from where the last pass ended."""
    cdef Triple *triple
    if s.candidates.size:
        triple = &triples.items[pop(&s.candidates)]
        triple.is_queued = False
        return triple
    if triples.passed == triples.count:
        return NULL
    triples.passed += 1
    s.elimination.last_triple = s.elimination.last_triple % triples.count + 1
    return &triples.items[s.elimination.last_triple]


cdef inline int queue_triples_of(State *s, Triples *triples, Variable variable) except -1 nogil:
    cdef uint32_t index, number = triples.first[variable]
    cdef Triple *triple
    while number:
        triple = &triples.items[number]
        if not triple.is_queued:
            triple.is_queued = True
            push(&s.candidates, number)
        index = (triple.variables[1] == variable) + 2 * (triple.variables[2] == variable)
        number = triple.next[index]
        s.clock.ticks += 1
    return 0
