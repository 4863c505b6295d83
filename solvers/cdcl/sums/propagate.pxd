# Propagation by counters: a literal that weighs more than the slack must be true, and a negative
# slack is a conflict (Chai and Kuehlmann, 2005).

from libc.stdint cimport uint32_t

from solvers.cdcl.search.trail cimport assign
from solvers.cdcl.state cimport BY_SUM, Implication, Inequality, State, WatchList
from solvers.cdcl.sums.slack cimport count_false, weight_of
from solvers.cdcl.sums.wide cimport is_less
from solvers.native.literals cimport Literal, negate, variable_of


cdef inline void visit_sums(State *s) noexcept nogil:
    """Count the literal that has just been propagated. After elimination, facts come by again."""
    cdef WatchList *entries = &s.sums.occurrences[negate(s.trail[s.propagated - 1])]
    cdef Inequality *inequality
    cdef uint32_t at
    if s.propagated <= s.sums.counted:
        return
    s.sums.counted = s.propagated
    s.clock.ticks += entries.size
    for at in range(entries.size):
        inequality = &s.sums.items[entries.items[at].tag]
        # A true first literal satisfies it, for as long as the false one stays assigned.
        if s.values[inequality.literals[0]] <= 0:
            count_false(inequality, entries.items[at].blocker)
            if not propagate_inequality(s, entries.items[at].tag):
                s.conflict = BY_SUM + entries.items[at].tag
                return


cdef inline bint propagate_inequality(State *s, uint32_t index) noexcept nogil:
    """False if it is violated."""
    cdef Inequality *inequality = &s.sums.items[index]
    cdef uint32_t term = inequality.scanned
    cdef Literal literal
    if inequality.slack[0] < 0:
        return False
    while term < inequality.size and is_less(inequality.slack, weight_of(inequality, term),
                                             inequality.width):
        literal = inequality.literals[term]
        if not s.values[literal]:
            s.sums.implications[variable_of(literal)] = Implication(term, inequality.depth)
            assign(s, literal, BY_SUM + index, 0)
        term += 1
    s.clock.ticks += (term - inequality.scanned) // 4
    inequality.scanned = term
    return True
