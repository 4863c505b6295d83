# The rules that pick the literal to try next. A literal is open while it is unassigned and in
# an open clause. There always is one here: some clause is open, and none is false.

from libc.math cimport ldexp
from libc.stdint cimport UINT32_MAX, uint32_t

from solvers.dpll.state cimport DLIS, FIRST, MOMS, RANDOM, State
from solvers.native.prng cimport random_below
from solvers.native.literals cimport Literal, negate


cdef inline Literal pick_literal(State *s) noexcept nogil:
    if s.rule == FIRST:
        return first_open(s)
    s.clock.ticks += s.table.num_vars
    if s.rule == RANDOM:
        return random_open(s)
    if s.rule == DLIS:
        return most_frequent(s)
    if s.rule == MOMS:
        score_shortest_clauses(s)
    else:
        score_jeroslow_wang(s)
    return best_scored(s)


cdef inline bint is_open(State *s, Literal literal) noexcept nogil:
    return s.frequency[literal] and not s.values[literal]


cdef inline Literal first_open(State *s) noexcept nogil:
    # Everything before the previous branch's variable was already assigned or irrelevant.
    cdef Literal literal = s.trail[s.branches[s.depth - 1].trail_size] & ~1U if s.depth else 2
    while not (is_open(s, literal) or is_open(s, negate(literal))):
        literal += 2
        s.clock.ticks += 1
    return literal


cdef inline Literal random_open(State *s) noexcept nogil:
    cdef uint32_t count = 0, skip
    cdef Literal literal
    for literal in range(2, 2 * s.table.num_vars + 2):
        count += is_open(s, literal)
    skip = random_below(&s.random, count)
    literal = 2
    while skip or not is_open(s, literal):
        skip -= is_open(s, literal)
        literal += 1
    return literal


cdef inline Literal most_frequent(State *s) noexcept nogil:
    cdef Literal literal, best = 0
    for literal in range(2, 2 * s.table.num_vars + 2):
        if s.frequency[literal] > s.frequency[best] and not s.values[literal]:
            best = literal
    return best


cdef inline uint32_t shortest_length(State *s) noexcept nogil:
    cdef uint32_t index, shortest = UINT32_MAX
    for index in range(s.num_open):
        shortest = min(shortest, s.unassigned[s.open_clauses[index]])
    s.clock.ticks += s.num_open
    return shortest


cdef inline void score_shortest_clauses(State *s) noexcept nogil:
    cdef uint32_t index, shortest = shortest_length(s)
    for index in range(s.num_open):
        if s.unassigned[s.open_clauses[index]] == shortest:
            add_score(s, s.open_clauses[index], 1)


cdef inline void score_jeroslow_wang(State *s) noexcept nogil:
    # Weights are 2^-length, scaled by the shortest so that long clauses do not underflow.
    cdef uint32_t index, clause, shortest = shortest_length(s)
    for index in range(s.num_open):
        clause = s.open_clauses[index]
        add_score(s, clause, ldexp(1, -<int>(s.unassigned[clause] - shortest)))


cdef inline void add_score(State *s, uint32_t clause, double weight) noexcept nogil:
    cdef uint32_t at
    for at in range(s.table.starts[clause], s.table.starts[clause + 1]):
        s.scores[s.table.literals[at]] += weight
    s.clock.ticks += s.table.starts[clause + 1] - s.table.starts[clause]


cdef inline Literal best_scored(State *s) noexcept nogil:
    """Clears the scores. A tie goes to the literal whose negation scores more."""
    cdef Literal literal, better, best = 0
    cdef double highest = 0, its_negation = 0
    for literal in range(2, 2 * s.table.num_vars + 2, 2):
        better = literal + (s.scores[literal + 1] > s.scores[literal])
        if not s.values[literal] and (
            s.scores[better] > highest
            or s.scores[better] == highest and s.scores[negate(better)] > its_negation
        ):
            best, highest, its_negation = better, s.scores[better], s.scores[negate(better)]
        s.scores[literal] = s.scores[literal + 1] = 0
    return best
