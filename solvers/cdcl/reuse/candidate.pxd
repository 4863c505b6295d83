# A candidate model is the trail, completed with the values of a kept model, its base. The candidate
# can falsify a clause only if the trail has flipped one of that clause's true literals.

from libc.stdint cimport int8_t, int64_t, uint32_t, uint64_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.reuse.pool cimport holds_in
from solvers.cdcl.search.trail cimport decide_literal
from solvers.cdcl.state cimport QUERY_LEVEL, Clause, Cursor, State, Watch
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport reserve


cdef inline bint is_true_in_candidate(const int8_t *values, const uint64_t *base,
                                      Literal literal) noexcept nogil:
    return values[literal] + holds_in(base, literal) > 0


cdef inline Literal find_true_literal(State *s, const uint64_t *base,
                                      Clause *clause) noexcept nogil:
    cdef uint32_t at
    s.clock.ticks += 1 + clause.size // 16
    for at in range(clause.size):
        if is_true_in_candidate(s.values, base, clause.literals[at]):
            return clause.literals[at]
    return 0


cdef inline bint is_falsified(State *s, const uint64_t *base, Watch *entry) noexcept nogil:
    """For an entry of `occurrences.pxd`, which remembers what made the clause true."""
    if is_true_in_candidate(s.values, base, entry.blocker):
        return False
    cdef Literal support = find_true_literal(s, base, clause_at(s, entry.tag))
    entry.blocker = support or entry.blocker
    return not support


cdef inline int64_t cost_of(State *s, Literal literal) noexcept nogil:
    return s.repair.occurrences[negate(literal)].size + s.watches[negate(literal)].size


cdef inline Literal least_breaking_literal(State *s, Clause *clause) noexcept nogil:
    """The unassigned literal whose negation is in the fewest clauses. 0 if all are assigned."""
    cdef Literal literal, best = 0
    cdef uint32_t at
    for at in range(clause.size):
        literal = clause.literals[at]
        if not s.values[literal] and (not best or cost_of(s, literal) < cost_of(s, best)):
            best = literal
    return best


cdef inline int decide_and_keep_cursor(State *s, Literal literal) except -1 nogil:
    cdef size_t decisions = s.level - QUERY_LEVEL
    reserve(&s.repair.cursors, (decisions + 1) * sizeof(Cursor) // sizeof(uint32_t))
    (<Cursor *>s.repair.cursors.items)[decisions] = s.repair.cursor
    s.counts.decisions += 1
    decide_literal(s, literal)
    return 0


cdef inline void restore_cursor(State *s) noexcept nogil:
    """After backtracking: to where it was at the first decision that is undone."""
    s.repair.cursor = (<Cursor *>s.repair.cursors.items)[s.level - QUERY_LEVEL]
