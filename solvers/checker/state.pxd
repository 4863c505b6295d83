# The checker's state: the live clauses, and the facts that propagation has derived.
# Between steps the trail holds only facts, and they are fully propagated.
# Any exception ends the check, so the state only has to stay fit to be freed.

from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from solvers.native.clock cimport Clock
from solvers.native.literals cimport Literal, Variable
from solvers.native.memory cimport Vector

# Where a clause starts in the arena. None starts at 0.
ctypedef uint32_t Reference

cdef enum:
    FALSE = -1
    UNSET = 0
    TRUE = 1


cdef struct Clause:
    # Its literals come next in the arena. They are distinct, and the first two are watched.
    Reference next_in_bucket
    uint32_t hash
    uint32_t is_deleted
    uint32_t resume  # where the last search for a new watch ended
    uint32_t size


cdef struct Name:
    uint64_t number  # as the input has it, or 0 in a free slot
    Variable variable


cdef struct State:
    Clock clock
    bint is_refuted

    Name *names  # a slot for each literal that there is room for
    size_t num_vars, room_for_literals

    # By literal.
    int8_t *values
    uint8_t *is_in_step
    uint32_t *occurrences  # how many live clauses have it
    Vector *watches  # pairs: a clause, and a literal of it that spares the visit when true

    Vector step  # the current clause, without repeats, in the order of the input
    bint is_tautology

    Vector trail
    size_t propagated

    Vector arena
    Vector clauses  # oldest first, with the deleted ones until they are swept
    size_t deleted_words
    Reference *buckets
    size_t bucket_count


cdef inline Clause *clause_at(State *s, Reference reference) noexcept nogil:
    return <Clause *>(s.arena.items + reference)


cdef inline Literal *literals_of(Clause *clause) noexcept nogil:
    return <Literal *>(clause + 1)


cdef inline void free_state(State *s) noexcept nogil:
    cdef size_t literal
    for literal in range(s.room_for_literals):
        free(s.watches[literal].items)
    free(s.names)
    free(s.values)
    free(s.is_in_step)
    free(s.occurrences)
    free(s.watches)
    free(s.step.items)
    free(s.trail.items)
    free(s.arena.items)
    free(s.clauses.items)
    free(s.buckets)
