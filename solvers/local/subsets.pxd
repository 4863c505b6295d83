# Multi-flip WalkSAT's choice of several variables to flip together.

from libc.stdint cimport INT32_MAX, int32_t, uint32_t
from libc.string cimport memcpy

from solvers.local.flips cimport Walk, flip
from solvers.local.picking cimport Lowest, best_index, wins
from solvers.native.prng cimport random_below, random_fraction
from solvers.native.clock cimport poll
from solvers.native.literals cimport Variable

cdef enum:
    LARGEST_SUBSET = 64  # bounds the recursion


cdef struct Choice:
    Variable *pool  # a copy of the candidates, which trial flips would disturb
    uint32_t pool_size, size
    Variable trial[LARGEST_SUBSET]
    Variable chosen[LARGEST_SUBSET]
    Lowest lowest


cdef inline int choose_subset(Choice *choice, Walk *w, uint32_t size, double noise,
                              double max_subsets) except -1 nogil:
    choice.pool_size = w.candidates.size
    choice.size = min(size, choice.pool_size)
    memcpy(choice.pool, w.candidates.members, choice.pool_size * sizeof(Variable))
    w.clock.ticks += 1 + choice.pool_size // 8
    if choice.size == choice.pool_size or random_fraction(&w.random) < noise:
        choose_at_random(choice, w)
    elif count_subsets(choice.pool_size, choice.size) <= max_subsets:
        choice.lowest = Lowest(INT32_MAX, 0)
        try_subsets(choice, w, 0, 0)
    else:
        choose_greedily(choice, w)
    return 0


cdef inline double count_subsets(uint32_t among, uint32_t size) noexcept nogil:
    cdef double count = 1
    cdef uint32_t at
    for at in range(size):
        count = count * (among - at) / (at + 1)
    return count


cdef inline Variable draw(Choice *choice, uint32_t index) noexcept nogil:
    cdef Variable variable = choice.pool[index]
    choice.pool_size -= 1
    choice.pool[index] = choice.pool[choice.pool_size]
    return variable


cdef inline void choose_at_random(Choice *choice, Walk *w) noexcept nogil:
    cdef uint32_t at
    for at in range(choice.size):
        choice.chosen[at] = draw(choice, random_below(&w.random, choice.pool_size))


cdef inline void choose_greedily(Choice *choice, Walk *w) noexcept nogil:
    cdef uint32_t at
    for at in range(choice.size):
        choice.chosen[at] = draw(choice, best_index(w, choice.pool, choice.pool_size))
        flip(w, choice.chosen[at])
    for at in range(choice.size):
        flip(w, choice.chosen[at])


cdef inline int try_subsets(Choice *choice, Walk *w, uint32_t depth,
                            uint32_t start) except -1 nogil:
    """All but the last member are really flipped; the last one's effect is in its counts."""
    cdef uint32_t at
    cdef Variable variable
    cdef int32_t left_false
    for at in range(start, choice.pool_size - (choice.size - depth) + 1):
        variable = choice.trial[depth] = choice.pool[at]
        if depth + 1 < choice.size:
            flip(w, variable)
            try_subsets(choice, w, depth + 1, at + 1)
            flip(w, variable)
            continue
        left_false = <int32_t>w.false_clauses.size + w.breaks[variable] - w.makes[variable]
        if wins(&choice.lowest, left_false, w):
            memcpy(choice.chosen, choice.trial, choice.size * sizeof(Variable))
    w.clock.ticks += choice.pool_size - start
    return poll(&w.clock)
