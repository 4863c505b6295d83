# Splits on three variables, and propagates a little in each of the eight cases: the dilemma rule
# of Stålmarck's method. A literal that holds in every case that is left is a fact, and two that
# hold in the same cases are equivalent. Call at the root, after propagation.

from libc.stdint cimport uint8_t, uint32_t

from solvers.cdcl.add cimport add_clause, add_literal
from solvers.cdcl.marks cimport SEEN, clear_marks, mark
from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.search.propagate cimport propagate_up_to
from solvers.cdcl.search.trail cimport backtrack, decide_literal
from solvers.cdcl.state cimport State
from solvers.native.literals cimport Literal, Variable, variable_of

cdef enum:
    SPLIT_VARIABLES = 3
    ALL_CASES = 255  # a bit for each
    MOST_PROPAGATED = 40  # after each decision


cdef inline int split(State *s, const Variable *variables, uint32_t depth, uint8_t cases,
                      uint8_t *holds_in) except -1 nogil:
    """Returns the cases without a conflict. Marks each variable that gets a value, and adds the
    cases to its literal's `holds_in`."""
    cdef uint32_t position, level = s.level, sign
    cdef uint8_t half, consistent = 0
    cdef uint8_t first_half = 0x0F if depth == 0 else 0x33 if depth == 1 else 0x55
    cdef Literal literal
    if depth == SPLIT_VARIABLES:
        return cases
    for sign in range(2):
        literal = 2 * variables[depth] + sign
        half = cases & (~first_half if sign else first_half)
        if s.values[literal] > 0:
            consistent |= split(s, variables, depth + 1, half, holds_in)
        elif not s.values[literal]:
            if probe_briefly(s, literal):
                for position in range(s.levels[s.level].trail_start, s.trail_size):
                    mark(s, variable_of(s.trail[position]), SEEN)
                    holds_in[s.trail[position]] |= half
                consistent |= split(s, variables, depth + 1, half, holds_in)
            backtrack(s, level)
    return consistent


cdef inline int probe_briefly(State *s, Literal literal) except -1 nogil:
    """0 at a conflict. What is left unpropagated does no harm, since it is soon undone."""
    s.propagated = s.trail_size
    decide_literal(s, literal)
    propagate_up_to(s, s.propagated + MOST_PROPAGATED)
    s.clock.ticks += s.trail_size - s.levels[s.level].trail_start
    return not s.conflict


cdef inline int add_by_cases(State *s, const Variable *variables, Literal first,
                             Literal second) except -1 nogil:
    """Adds the clause of these two literals, either of which may be 0.

    A proof gets it once for each case, then for each pair of cases, and so on up.
    """
    cdef uint32_t depth = SPLIT_VARIABLES + 1 if s.proof.write != NULL else 1, signs, at
    cdef bint is_true = True
    while depth and not s.refuted:
        depth -= 1
        for signs in range(1U << depth):
            s.clause.size = 0
            is_true = first and add_literal(s, first) or second and add_literal(s, second)
            for at in range(depth):
                is_true |= add_literal(s, 2 * variables[at] + (signs >> at & 1))
            clear_marks(s)
            if not is_true:
                log_clause(s, s.clause.items, s.clause.size, False)
    return 0 if is_true else add_clause(s)
