# Adds and deletes inequalities, at the root level. Each has one block of memory.

from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from solvers.cdcl.reuse.pool cimport POOL_SIZE, holds_in, row_of
from solvers.cdcl.state cimport Implication, Inequality, State, Step, Sums, Watch, WatchList
from solvers.cdcl.sums.propagate cimport propagate_inequality
from solvers.cdcl.sums.slack cimport count_false, weight_of
from solvers.cdcl.sums.wide cimport add_multiple, copy_number
from solvers.cdcl.watches cimport append_watch
from solvers.native.literals cimport Literal, from_dimacs, variable_of
from solvers.native.memory cimport enlarge, reserve

cdef enum:
    REASONS_OF_FULL_LENGTH = 32  # how many `s.sums.reasons` has room for


cdef inline int add_inequality(State *s, const int32_t *literals, uint32_t size,
                               const void *digits, uint32_t width) except -1 nogil:
    """`digits` has the slack while no literal is false, and then the weights."""
    cdef Sums *sums = &s.sums
    cdef uint32_t term
    if sums.occurrences == NULL:
        enlarge_sums(sums, 0, s.capacity)
    if sums.size == sums.capacity:
        enlarge(&sums.items, sums.capacity, 2 * sums.capacity + 2, sizeof(Inequality))
        sums.capacity = 2 * sums.capacity + 2
    reserve(&sums.reasons, <size_t>REASONS_OF_FULL_LENGTH * size)
    cdef Inequality *inequality = &sums.items[sums.size]
    allocate_inequality(inequality, size, width)
    sums.size += 1
    memcpy(inequality.most_slack, digits, (<size_t>size + 1) * width * sizeof(int64_t))
    for term in range(size):
        inequality.literals[term] = from_dimacs(literals[term])
    drop_violating_models(s, inequality)
    return attach(s, sums.size - 1)


cdef inline int allocate_inequality(Inequality *inequality, size_t size,
                                    size_t width) except -1 nogil:
    cdef size_t for_numbers = (size + 3) * width * sizeof(int64_t)
    inequality.slack = NULL
    enlarge(&inequality.slack, 0, for_numbers + size * (2 * sizeof(Literal) + sizeof(Step)), 1)
    inequality.spare = inequality.slack + width
    inequality.most_slack = inequality.spare + width
    inequality.weights = inequality.most_slack + width
    inequality.literals = <Literal *>(inequality.weights + size * width)
    inequality.falsified = inequality.literals + size
    inequality.steps = <Step *>(inequality.falsified + size)
    inequality.size, inequality.width = size, width
    return 0


cdef inline int attach(State *s, uint32_t index) except -1 nogil:
    """List its occurrences, and count the facts that propagation has passed."""
    cdef Inequality *inequality = &s.sums.items[index]
    cdef Literal literal
    cdef uint32_t term
    s.sums.counted = s.propagated
    inequality.depth = inequality.scanned = 0
    copy_number(inequality.slack, inequality.most_slack, inequality.width)
    for term in range(inequality.size):
        literal = inequality.literals[term]
        append_watch(&s.store, &s.sums.occurrences[literal], Watch(term, index))
        if s.values[literal] < 0 and s.assignments[variable_of(literal)].position < s.propagated:
            count_false(inequality, term)
    s.clock.ticks += inequality.size
    s.refuted = s.refuted or not propagate_inequality(s, index)
    return 0


cdef inline void drop_violating_models(State *s, Inequality *inequality) noexcept nogil:
    cdef uint32_t slot, term
    for slot in range(<uint32_t>POOL_SIZE):
        if s.pool.valid >> slot & 1:
            copy_number(inequality.spare, inequality.most_slack, inequality.width)
            for term in range(inequality.size):
                if not holds_in(row_of(&s.pool, slot), inequality.literals[term]):
                    add_multiple(inequality.spare, -1, weight_of(inequality, term),
                                 inequality.width)
            if inequality.spare[0] < 0:
                s.pool.valid &= ~(1ULL << slot)


cdef inline int delete_marked_sums(State *s) except -1 nogil:
    """Those with a marked variable. Call once the facts about such variables are dropped."""
    cdef Sums *sums = &s.sums
    cdef Inequality *inequality
    cdef uint32_t index, term, kept = 0
    cdef bint is_marked
    for index in range(sums.size):
        inequality, is_marked = &sums.items[index], False
        for term in range(inequality.size):
            sums.occurrences[inequality.literals[term]].size = 0
            is_marked |= s.marks[variable_of(inequality.literals[term])] != 0
        if is_marked:
            free(inequality.slack)
        else:
            sums.items[kept] = inequality[0]
            kept += 1
    sums.size = kept
    for index in range(kept):
        attach(s, index)
    return 0


cdef inline int enlarge_sums(Sums *sums, size_t old, size_t capacity) except -1 nogil:
    enlarge(&sums.implications, old, capacity, sizeof(Implication))
    return enlarge(&sums.occurrences, 2 * old, 2 * capacity, sizeof(WatchList))


cdef inline void free_sums(Sums *sums) noexcept nogil:
    cdef uint32_t index
    for index in range(sums.size):
        free(sums.items[index].slack)
    free(sums.items)
    free(sums.occurrences)
    free(sums.implications)
    free(sums.reasons.items)
