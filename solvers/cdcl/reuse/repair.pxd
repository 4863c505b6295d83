# Model repair: finds a model by changing a kept one, without assigning every variable.
#
# A cursor passes over the clauses that have lost a literal, and the search decides inside each that
# is falsified (`candidate.pxd`). When the cursor reaches the end of the trail, no clause is
# falsified. Inequalities are then treated in the same way (`sum_repair.pxd`).

from libc.stdint cimport int64_t, uint32_t, uint64_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.reuse.candidate cimport (
    decide_and_keep_cursor, find_true_literal, is_falsified, restore_cursor, least_breaking_literal,
)
from solvers.cdcl.reuse.flip_repair cimport repair_by_flips
from solvers.cdcl.reuse.occurrences cimport index_all_clauses
from solvers.cdcl.reuse.pool cimport (
    holds_in, lowest_bit, nearest_model, row_of, store_model, valid_models_with_all,
)
from solvers.cdcl.reuse.sum_repair cimport heaviest_flip, next_violated_sum
from solvers.cdcl.search.analyze cimport learn_from_conflict
from solvers.cdcl.search.assume cimport assume_next, assumptions_are_due, can_learn
from solvers.cdcl.search.propagate cimport propagate, propagate_up_to
from solvers.cdcl.search.reduce cimport reduce_learnt_clauses, reduction_is_due
from solvers.cdcl.search.trail cimport backtrack, count_facts
from solvers.cdcl.state cimport (
    CONTEXT_LEVEL, QUERY_LEVEL, SATISFIABLE, UNDECIDED, Clause, Cursor, Inequality, Repair, State,
    Watch, WatchList,
)
from solvers.native.literals cimport Literal, negate

cdef enum:
    # Past this many conflicts the question is a hard one, and the full search is better at those.
    MOST_CONFLICTS = 100
    MOST_SUM_REPAIRS = 100  # each reads a whole inequality
    PROPAGATED_BEFORE_FLIPS = 3


cdef inline bint reuse_model(State *s) noexcept nogil:
    cdef uint64_t models = valid_models_with_all(s, &s.query)
    if models:
        s.pool.found = lowest_bit(models)
        s.counts.reused_models += 1
    return models != 0


cdef inline int repair_model(State *s) except -1 nogil:
    """SATISFIABLE, or UNDECIDED with the rest left to the full search."""
    cdef int64_t last_conflict = s.counts.conflicts + MOST_CONFLICTS
    cdef bint has_begun = False, may_flip = s.pool.valid != 0
    cdef uint32_t base = 0, sum_repairs = 0
    cdef Clause *falsified
    cdef Inequality *violated
    while not s.refuted and not s.false_assumption:
        if not propagate(s):
            if not can_learn(s) or s.counts.conflicts >= last_conflict:
                break
            learn_from_conflict(s)
            has_begun &= s.level >= QUERY_LEVEL
            if has_begun:
                restore_cursor(s)
        elif assumptions_are_due(s):
            assume_next(s)
            if may_flip and not assumptions_are_due(s) and not s.false_assumption:
                if try_flip_repair(s):
                    return SATISFIABLE
                may_flip = False
        elif not has_begun and reduction_is_due(s):
            reduce_learnt_clauses(s)
        elif not has_begun:
            base, has_begun = begin_repair(s), True
        else:
            falsified = next_falsified_clause(s, row_of(&s.pool, base))
            if falsified != NULL:
                decide_and_keep_cursor(s, least_breaking_literal(s, falsified))
                continue
            violated = next_violated_sum(s, row_of(&s.pool, base))
            if violated == NULL:
                s.counts.repaired_models += 1
                keep_model(s, base, first_disagreement(s))
                return SATISFIABLE
            sum_repairs += 1
            if sum_repairs > MOST_SUM_REPAIRS:
                break
            decide_and_keep_cursor(s, heaviest_flip(s, row_of(&s.pool, base), violated))
    return UNDECIDED


cdef inline int try_flip_repair(State *s) except -1 nogil:
    """Whether it has kept a model. Most queries that have none fail in the first few steps."""
    if not propagate_up_to(s, s.propagated + PROPAGATED_BEFORE_FLIPS):
        return False
    cdef uint32_t base = begin_repair(s)
    cdef uint64_t *row = row_of(&s.pool, base)
    if not repair_by_flips(s, row) or next_violated_sum(s, row) != NULL:
        backtrack(s, CONTEXT_LEVEL)
        return False
    s.counts.nudged_models += 1
    keep_model(s, base, first_disagreement(s))
    return True


cdef inline void keep_model(State *s, uint32_t base, uint32_t start) noexcept nogil:
    store_model(s, base, start)
    s.repair.falsified.size = 0
    s.repair.facts_agreed = count_facts(s)


cdef inline uint32_t first_disagreement(State *s) noexcept nogil:
    """The length of the trail's prefix that is known to hold in the model being repaired."""
    return s.levels[QUERY_LEVEL].trail_start if s.pool.valid else s.repair.facts_agreed


cdef inline uint32_t begin_repair(State *s) except? 0 nogil:
    """Returns the model to start from."""
    if not s.repair.is_indexed:
        index_all_clauses(s)
    cdef uint32_t first_falsified = s.repair.falsified.size if s.pool.valid else 0
    cdef uint32_t first_inequality = s.sums.size if s.pool.valid else 0
    cdef uint32_t start = first_disagreement(s)
    s.repair.cursor = Cursor(start, first_falsified, 0, 0, 0, start, first_inequality)
    return nearest_model(s, start) if s.pool.valid else s.pool.latest


cdef inline Clause *next_falsified_clause(State *s, const uint64_t *base) noexcept nogil:
    cdef Repair *repair = &s.repair
    cdef Cursor *cursor = &repair.cursor
    cdef Clause *clause
    cdef WatchList *entries
    cdef Watch *entry
    cdef Literal lost
    while cursor.falsified < repair.falsified.size:
        clause = clause_at(s, repair.falsified.items[cursor.falsified])
        if not find_true_literal(s, base, clause):
            return clause
        cursor.falsified += 1
    while cursor.position < s.trail_size:
        lost = negate(s.trail[cursor.position])
        entries = &repair.occurrences[lost]
        while holds_in(base, lost) and cursor.occurrence < entries.size:
            entry = &entries.items[cursor.occurrence]
            if is_falsified(s, base, entry):
                return clause_at(s, entry.tag)
            cursor.occurrence += 1
        cursor.position += 1
        cursor.occurrence = 0
    return NULL
