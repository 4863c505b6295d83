# Finds equivalent variables, and facts, by cases on the variables of each clause of three.
#
# Those are the inputs and the output of a gate, so any other gate that computes the same from them
# shows up, if a few steps of propagation settle it. The two clauses of each equivalence are added
# at once, and the gates that it feeds are tried next, so two copies of a circuit are merged layer
# by layer. Elimination then substitutes one variable for the other.

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from solvers.cdcl.marks cimport clear_marks
from solvers.cdcl.search.propagate cimport propagate
from solvers.cdcl.simplify.dilemma cimport ALL_CASES, add_by_cases, split
from solvers.cdcl.simplify.triples cimport (
    Triple, Triples, list_triples, next_triple, queue_triples_of,
)
from solvers.cdcl.state cimport State
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.memory cimport free_pool, push, take

cdef enum:
    TICKS_PER_FIND = 2000  # added to the limit for each fact or equivalence


cdef struct Equating:
    Triples triples
    uint8_t *is_merged  # by variable: an equivalent variable replaces it
    uint8_t *holds_in  # by literal: cases, and 0 between splits


cdef inline int equate(State *s, int64_t effort) except -1 nogil:
    """At the root, after propagation. Adds to `s.elimination.merged`."""
    cdef Equating e
    cdef Triple *triple
    cdef int finds
    e.is_merged = <uint8_t *>take(&s.elimination.pool, s.num_vars + 1, 1)
    e.holds_in = <uint8_t *>take(&s.elimination.pool, 2 * s.num_vars + 2, 1)
    list_triples(s, &e.triples)
    cdef int64_t last_tick = s.clock.ticks + effort
    s.is_probing = True
    while not s.refuted and s.clock.ticks < last_tick:
        triple = next_triple(s, &e.triples)
        if triple == NULL:
            break
        finds = try_triple(s, &e, triple.variables)
        last_tick += TICKS_PER_FIND * finds
        if finds:
            e.triples.passed = 0  # Any of them may now show more.
        poll(&s.clock)
    s.is_probing = False
    free_pool(&s.elimination.pool)
    return 0


cdef inline int try_triple(State *s, Equating *e, const Variable *variables) except -1 nogil:
    """Returns the number of facts and equivalences that it has found."""
    cdef uint8_t consistent = split(s, variables, 0, ALL_CASES, e.holds_in)
    cdef Literal literal, opposite
    cdef size_t at
    pair_up(s, e, consistent)
    if not consistent:
        add_by_cases(s, variables, 0, 0)
    for at in range(0, s.scratch.size, 2):
        literal, opposite = s.scratch.items[at], s.scratch.items[at + 1]
        add_by_cases(s, variables, literal, opposite)
        queue_triples_of(s, &e.triples, variable_of(literal))
        if opposite:
            add_by_cases(s, variables, negate(literal), negate(opposite))
            queue_triples_of(s, &e.triples, variable_of(opposite))
            push(&s.elimination.merged, variable_of(literal))
            e.is_merged[variable_of(literal)] = True
            s.counts.equivalences += 1
    s.refuted = s.refuted or not propagate(s)
    return s.scratch.size // 2


cdef inline int pair_up(State *s, Equating *e, uint8_t consistent) except -1 nogil:
    """Puts in `s.scratch` each fact with a 0, and each literal with one that is its opposite."""
    cdef Literal first_with[128]  # by cases: of a literal and its negation, the lower set
    cdef Literal literal
    cdef uint8_t when_true, when_false
    cdef size_t at
    s.scratch.size = 0
    memset(first_with, 0, sizeof(first_with))
    for at in range(s.marked.size):
        literal = 2 * s.marked.items[at]
        when_true = e.holds_in[literal] & consistent
        when_false = e.holds_in[negate(literal)] & consistent
        e.holds_in[literal] = e.holds_in[negate(literal)] = 0
        if not consistent or when_true | when_false != consistent:
            continue
        if when_true > when_false:
            literal, when_true = negate(literal), when_false
        if not when_true:
            push(&s.scratch, negate(literal))
            push(&s.scratch, 0)
        elif e.is_merged[variable_of(literal)]:
            continue
        elif first_with[when_true]:
            push(&s.scratch, literal)
            push(&s.scratch, negate(first_with[when_true]))
        else:
            first_with[when_true] = literal
    clear_marks(s)
    return 0
