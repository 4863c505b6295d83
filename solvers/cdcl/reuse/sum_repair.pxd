# Finds the inequalities that a candidate model violates (`candidate.pxd`). One that its base
# satisfies can be violated only if the trail has flipped one of its true literals.

from libc.stdint cimport uint32_t, uint64_t

from solvers.cdcl.reuse.candidate cimport is_true_in_candidate
from solvers.cdcl.reuse.pool cimport holds_in
from solvers.cdcl.state cimport Cursor, Inequality, State, WatchList
from solvers.cdcl.sums.slack cimport weight_of
from solvers.cdcl.sums.wide cimport add_multiple, copy_number
from solvers.native.literals cimport Literal, negate


cdef inline Inequality *next_violated_sum(State *s, const uint64_t *base) noexcept nogil:
    cdef Cursor *cursor = &s.repair.cursor
    cdef WatchList *entries
    cdef Literal lost
    cdef uint32_t at
    if not s.sums.size:
        return NULL
    s.stamp += 1
    while cursor.inequality < s.sums.size:
        if is_violated(s, base, &s.sums.items[cursor.inequality]):
            return &s.sums.items[cursor.inequality]
        cursor.inequality += 1
    while cursor.sum_position < s.trail_size:
        lost = negate(s.trail[cursor.sum_position])
        entries = &s.sums.occurrences[lost]
        for at in range(entries.size if holds_in(base, lost) else 0):
            if is_violated(s, base, &s.sums.items[entries.items[at].tag]):
                return &s.sums.items[entries.items[at].tag]
        cursor.sum_position += 1
    return NULL


cdef inline bint is_violated(State *s, const uint64_t *base, Inequality *inequality) noexcept nogil:
    """One with the current stamp has been found to hold."""
    cdef uint32_t term
    if inequality.stamp == s.stamp or is_true_in_candidate(s.values, base, inequality.literals[0]):
        return False
    inequality.stamp = s.stamp
    s.clock.ticks += 1 + inequality.size // 4
    copy_number(inequality.spare, inequality.most_slack, inequality.width)
    for term in range(inequality.size):
        if not is_true_in_candidate(s.values, base, inequality.literals[term]):
            add_multiple(inequality.spare, -1, weight_of(inequality, term), inequality.width)
    return inequality.spare[0] < 0


cdef inline Literal heaviest_flip(State *s, const uint64_t *base,
                                  Inequality *violated) noexcept nogil:
    """An unassigned literal that is false in the base. After propagation there is one."""
    cdef Literal *literal = violated.literals
    while s.values[literal[0]] or holds_in(base, literal[0]):
        literal += 1
    return literal[0]
