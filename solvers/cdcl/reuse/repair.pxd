# Finds a model by mending a kept one, without assigning every variable.
#
# The candidate is the trail, filled up with the kept model's values. Only a clause that has lost
# a literal to the trail can be false in it. A cursor passes over those, and the search decides
# inside each that is broken. When the cursor reaches the end of the trail, none is.

from libc.stdint cimport int8_t, int64_t, uint32_t, uint64_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.reuse.occurrences cimport index_all_clauses
from solvers.cdcl.reuse.pool cimport (
    holds_in, lowest_bit, nearest_model, row_of, store_model, valid_holders_of_all,
)
from solvers.cdcl.search.analyze cimport learn_from_conflict
from solvers.cdcl.search.assume cimport assume_next, assumptions_are_due, can_learn
from solvers.cdcl.search.propagate cimport propagate
from solvers.cdcl.search.reduce cimport reduce_learnt_clauses, reduction_is_due
from solvers.cdcl.search.trail cimport backtrack, count_facts, decide_literal
from solvers.cdcl.state cimport (
    QUERY_LEVEL, SATISFIABLE, UNDECIDED, Clause, Cursor, Repair, State, Watch, WatchList,
)
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport reserve

cdef enum:
    # Past this many conflicts the question is a hard one, and the full search is better at those.
    MOST_CONFLICTS = 100


cdef inline bint reuse_model(State *s) noexcept nogil:
    cdef uint64_t models = valid_holders_of_all(s, &s.query)
    if models:
        s.pool.found = lowest_bit(models)
        s.counts.reused_models += 1
    return models != 0


cdef inline int repair_model(State *s) except -1 nogil:
    """SATISFIABLE, or UNDECIDED with the rest left to the full search."""
    cdef int64_t last_conflict = s.counts.conflicts + MOST_CONFLICTS
    cdef bint has_begun = False
    cdef uint32_t base = 0
    cdef Clause *broken
    while not s.refuted and not s.clash:
        if not propagate(s):
            if not can_learn(s) or s.counts.conflicts >= last_conflict:
                break
            learn_from_conflict(s)
            has_begun &= s.level >= QUERY_LEVEL
            if has_begun:
                s.repair.cursor = (<Cursor *>s.repair.cursors.items)[s.level - QUERY_LEVEL]
        elif assumptions_are_due(s):
            assume_next(s)
        elif not has_begun and reduction_is_due(s):
            reduce_learnt_clauses(s)
        elif not has_begun:
            base, has_begun = begin_repair(s), True
        else:
            broken = next_broken_clause(s, row_of(&s.pool, base))
            if broken == NULL:
                s.counts.repaired_models += 1
                keep_model(s, base, first_disagreement(s))
                return SATISFIABLE
            decide_inside(s, broken)
    return UNDECIDED


cdef inline void keep_model(State *s, uint32_t base, uint32_t start) noexcept nogil:
    store_model(s, base, start)
    s.repair.broken.size = 0
    s.repair.facts_agreed = count_facts(s)


cdef inline uint32_t first_disagreement(State *s) noexcept nogil:
    """Up to here the trail is sure to be true in the model that is repaired."""
    return s.levels[QUERY_LEVEL].trail_start if s.pool.valid else s.repair.facts_agreed


cdef inline uint32_t begin_repair(State *s) except? 0 nogil:
    """Returns the model to start from."""
    if not s.repair.is_indexed:
        index_all_clauses(s)
    s.repair.cursor = Cursor(s.repair.broken.size if s.pool.valid else 0, first_disagreement(s), 0)
    return nearest_model(s, first_disagreement(s)) if s.pool.valid else s.pool.latest


cdef inline Clause *next_broken_clause(State *s, const uint64_t *base) noexcept nogil:
    cdef Repair *repair = &s.repair
    cdef Cursor *cursor = &repair.cursor
    cdef Clause *clause
    cdef WatchList *entries
    cdef Watch *entry
    cdef Literal lost, support
    while cursor.broken < repair.broken.size:
        clause = clause_at(s, repair.broken.items[cursor.broken])
        if not find_support(s, base, clause):
            return clause
        cursor.broken += 1
    while cursor.position < s.trail_size:
        lost = negate(s.trail[cursor.position])
        entries = &repair.occurrences[lost]
        while holds_in(base, lost) and cursor.occurrence < entries.size:
            entry = &entries.items[cursor.occurrence]
            if not is_true_in_candidate(s.values, base, entry.blocker):
                clause = clause_at(s, entry.tag)
                support = find_support(s, base, clause)
                if not support:
                    return clause
                entry.blocker = support
            cursor.occurrence += 1
        cursor.position += 1
        cursor.occurrence = 0
    return NULL


cdef inline bint is_true_in_candidate(const int8_t *values, const uint64_t *base,
                                      Literal literal) noexcept nogil:
    return values[literal] + holds_in(base, literal) > 0


cdef inline Literal find_support(State *s, const uint64_t *base, Clause *clause) noexcept nogil:
    cdef uint32_t at
    s.clock.ticks += 1 + clause.size // 16
    for at in range(clause.size):
        if is_true_in_candidate(s.values, base, clause.literals[at]):
            return clause.literals[at]
    return 0


cdef inline int64_t cost_of(State *s, Literal literal) noexcept nogil:
    return s.repair.occurrences[negate(literal)].size + s.watches[negate(literal)].size


cdef inline int decide_inside(State *s, Clause *clause) except -1 nogil:
    """On the open literal that puts the fewest other clauses at risk."""
    cdef size_t decisions = s.level - QUERY_LEVEL
    cdef Literal literal, best = 0
    cdef uint32_t at
    for at in range(clause.size):
        literal = clause.literals[at]
        if not s.values[literal] and (not best or cost_of(s, literal) < cost_of(s, best)):
            best = literal
    reserve(&s.repair.cursors, (decisions + 1) * sizeof(Cursor) // sizeof(uint32_t))
    (<Cursor *>s.repair.cursors.items)[decisions] = s.repair.cursor
    s.counts.decisions += 1
    decide_literal(s, best)
    return 0
