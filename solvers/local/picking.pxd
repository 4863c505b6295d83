# WalkSAT's rules for the variable to flip. Ties are broken at random.

from libc.stdint cimport INT32_MAX, int32_t, uint32_t

from solvers.local.flips cimport Walk
from solvers.native.prng cimport random_below, random_fraction
from solvers.native.literals cimport Literal, Variable, variable_of

cdef enum Rule:  # in the order of RULES
    MOST_TRUE
    MOST_TRUE_OF_ALL
    FEWEST_BREAKS
    PROBSAT

cdef enum:
    WEIGHED_LENGTHS = 8
    WEIGHED_BREAKS = 64


cdef struct Picker:
    Rule rule
    double noise
    double weights[WEIGHED_LENGTHS][WEIGHED_BREAKS]  # probSAT's, by clause length and break count
    double *sums  # room for the longest clause


cdef struct Lowest:
    int32_t cost
    uint32_t ties


cdef inline bint wins(Lowest *lowest, int32_t cost, Walk *w) noexcept nogil:
    """Whether to take this one, so that each of the cheapest ends up taken equally often."""
    if cost > lowest.cost:
        return False
    lowest.ties = lowest.ties + 1 if cost == lowest.cost else 1
    lowest.cost = cost
    return lowest.ties == 1 or random_below(&w.random, lowest.ties) == 0


cdef inline Variable pick_variable(Picker *picker, Walk *w) noexcept nogil:
    if picker.rule == MOST_TRUE_OF_ALL:
        if random_fraction(&w.random) < picker.noise:
            return w.candidates.members[random_below(&w.random, w.candidates.size)]
        return w.candidates.members[best_index(w, w.candidates.members, w.candidates.size)]
    cdef uint32_t clause = w.false_clauses.members[random_below(&w.random, w.false_clauses.size)]
    cdef Literal *literals = w.table.literals + w.table.starts[clause]
    cdef uint32_t size = w.table.starts[clause + 1] - w.table.starts[clause]
    w.clock.ticks += size
    if picker.rule == PROBSAT:
        return pick_by_weight(picker, w, literals, size)
    return pick_greedily(picker, w, literals, size)


cdef inline uint32_t best_index(Walk *w, Variable *variables, uint32_t size) noexcept nogil:
    """The index of the variable whose flip leaves the fewest false clauses."""
    cdef Lowest lowest = Lowest(INT32_MAX, 0)
    cdef uint32_t at, best = 0
    for at in range(size):
        if wins(&lowest, w.breaks[variables[at]] - w.makes[variables[at]], w):
            best = at
    w.clock.ticks += size
    return best


cdef inline Variable pick_greedily(Picker *picker, Walk *w, Literal *literals,
                                   uint32_t size) noexcept nogil:
    # Makes are all zero under FEWEST_BREAKS, which does not count them.
    cdef Lowest lowest = Lowest(INT32_MAX, 0)
    cdef Variable variable, best = 0
    cdef uint32_t at
    for at in range(size):
        variable = variable_of(literals[at])
        if wins(&lowest, w.breaks[variable] - w.makes[variable], w):
            best = variable
    if picker.rule == FEWEST_BREAKS and lowest.cost == 0:
        return best
    if random_fraction(&w.random) < picker.noise:
        return variable_of(literals[random_below(&w.random, size)])
    return best


cdef inline Variable pick_by_weight(Picker *picker, Walk *w, Literal *literals,
                                    uint32_t size) noexcept nogil:
    """probSAT (Balint and Schöning, 2012)."""
    cdef double *weights = picker.weights[min(size, <uint32_t>WEIGHED_LENGTHS - 1)]
    cdef double *sums = picker.sums
    cdef double total = 0, point
    cdef uint32_t at, chosen = 0
    for at in range(size):
        total += weights[min(w.breaks[variable_of(literals[at])], <int32_t>WEIGHED_BREAKS - 1)]
        sums[at] = total
    point = total * random_fraction(&w.random)
    for at in range(size - 1):
        chosen += sums[at] <= point
    return variable_of(literals[chosen])
