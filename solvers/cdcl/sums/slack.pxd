# The slack of an inequality: by how much the weights of its literals that are not false exceed its
# bound. Each inequality has a stack of the false literals that it has counted, in trail order.

from libc.stdint cimport int64_t, uint32_t

from solvers.cdcl.state cimport Inequality, State, WatchList
from solvers.cdcl.sums.wide cimport add_multiple
from solvers.native.literals cimport Literal, Variable, negate


cdef inline int64_t *weight_of(Inequality *inequality, uint32_t term) noexcept nogil:
    return inequality.weights + <size_t>term * inequality.width


cdef inline bint is_in_a_sum(State *s, Variable variable) noexcept nogil:
    """The two inequalities of a gate have its literals in opposite signs, so one sign will do."""
    return s.sums.size and s.sums.occurrences[2 * variable].size


cdef inline void count_false(Inequality *inequality, uint32_t term) noexcept nogil:
    inequality.falsified[inequality.depth] = inequality.literals[term]
    inequality.steps[inequality.depth].term = term
    inequality.steps[inequality.depth].scanned = inequality.scanned
    inequality.depth += 1
    add_multiple(inequality.slack, -1, weight_of(inequality, term), inequality.width)


cdef inline void restore_slacks(State *s, uint32_t kept) noexcept nogil:
    """Undo the counting of the trail from position `kept` on. Some literals were passed over."""
    cdef WatchList *entries
    cdef Inequality *inequality
    cdef Literal falsified
    cdef uint32_t at
    s.sums.reasons.size = 0
    while s.sums.counted > kept:
        s.sums.counted -= 1
        falsified = negate(s.trail[s.sums.counted])
        entries = &s.sums.occurrences[falsified]
        for at in range(entries.size):
            inequality = &s.sums.items[entries.items[at].tag]
            if inequality.depth and inequality.falsified[inequality.depth - 1] == falsified:
                inequality.depth -= 1
                inequality.scanned = inequality.steps[inequality.depth].scanned
                add_multiple(inequality.slack, 1, weight_of(inequality, entries.items[at].blocker),
                             inequality.width)
