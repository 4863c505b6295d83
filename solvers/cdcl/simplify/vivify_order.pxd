# Chooses the clauses to vivify, and orders them so that one after another starts with the same
# literals: those that are most frequent among them.

from libc.stdint cimport uint32_t
from libc.string cimport memset

from solvers.cdcl.arena cimport (
    CORE_GLUE, GARBAGE, LEARNT, MIDDLE_GLUE, VIVIFIED, clause_at, first_clause, next_clause,
)
from solvers.cdcl.state cimport Clause, ClauseRef, State
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal
from solvers.native.memory cimport push, reserve
from solvers.native.sorting cimport Keyed, push_keyed, sort_keyed

cdef enum Tier:
    ORIGINAL
    CORE
    MIDDLE
    NO_TIER

cdef enum:
    MOST_CANDIDATES = 100000
    LONGEST_CANDIDATE = 200


cdef inline Tier tier_of(Clause *clause) noexcept nogil:
    if clause.flags & GARBAGE or not 2 < clause.size <= LONGEST_CANDIDATE:
        return NO_TIER
    if not clause.flags & LEARNT:
        return ORIGINAL
    return CORE if clause.glue <= CORE_GLUE else MIDDLE if clause.glue <= MIDDLE_GLUE else NO_TIER


cdef inline Keyed *order_candidates(State *s, Tier tier) except? NULL nogil:
    """Fills `s.sorting` with indices in `s.candidates`, where a clause's literals follow its
    ref."""
    cdef size_t at, count
    cdef int column
    cdef Keyed *order
    choose_untried(s, tier)
    count = s.sorting.size // 2
    order = <Keyed *>s.sorting.items
    s.candidates.size = 0
    for at in range(count):
        order[at].item = copy_most_frequent_first(s, order[at].item)
    for column in range(3, 0, -1):
        for at in range(count):
            order[at].key = s.candidates.items[order[at].item + column]
        order = sort_keyed(&s.sorting)
    for at in range(count):
        order[at].key = ~s.tally.items[order[at].key]
    return sort_keyed(&s.sorting)


cdef inline int choose_untried(State *s, Tier tier) except -1 nogil:
    """Tallies their literals too. Once all have been tried, all are due again."""
    cdef ClauseRef ref = first_clause(s)
    cdef Clause *clause
    cdef uint32_t at
    reserve(&s.tally, 2 * s.num_vars + 2)
    memset(s.tally.items, 0, (2 * s.num_vars + 2) * sizeof(uint32_t))
    s.sorting.size = 0
    while ref and s.sorting.size < 2 * MOST_CANDIDATES:
        clause = clause_at(s, ref)
        if tier_of(clause) == tier and not clause.flags & VIVIFIED:
            push_keyed(&s.sorting, 0, ref)
            for at in range(clause.size):
                s.tally.items[clause.literals[at]] += 1
        ref = next_clause(s, ref)
    ref = 0 if s.sorting.size else first_clause(s)
    while ref:
        if tier_of(clause_at(s, ref)) == tier:
            clause_at(s, ref).flags &= ~VIVIFIED
        ref = next_clause(s, ref)
    return poll(&s.clock)


cdef inline uint32_t copy_most_frequent_first(State *s, ClauseRef ref) except? 0 nogil:
    cdef Clause *clause = clause_at(s, ref)
    cdef uint32_t at, index, start = s.candidates.size
    cdef Literal literal
    push(&s.candidates, ref)
    for at in range(clause.size):
        literal, index = clause.literals[at], s.candidates.size
        push(&s.candidates, literal)
        while index > start + 1 and is_more_frequent(s, literal, s.candidates.items[index - 1]):
            s.candidates.items[index] = s.candidates.items[index - 1]
            index -= 1
        s.candidates.items[index] = literal
    return start


cdef inline bint is_more_frequent(State *s, Literal first, Literal second) noexcept nogil:
    cdef uint32_t *tally = s.tally.items
    return tally[first] > tally[second] or tally[first] == tally[second] and first < second
