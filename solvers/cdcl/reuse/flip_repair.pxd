# The fast path of model repair: flip what must be flipped, and assign nothing else.
#
# A query implies hundreds of literals, but nearly all hold in the model already, and those falsify
# no clause. So this does not propagate. It is DPLL over the falsified clauses alone, and it gives
# up after a few conflicts. The trail gets no reasons, so nothing may be learnt from it.

from libc.stdint cimport int8_t, uint32_t, uint64_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.reuse.candidate cimport (
    decide_and_keep_cursor, find_true_literal, is_falsified, is_true_in_candidate, restore_cursor,
    least_breaking_literal,
)
from solvers.cdcl.reuse.pool cimport holds_in
from solvers.cdcl.search.trail cimport assign, backtrack, decision_at
from solvers.cdcl.state cimport QUERY_LEVEL, Clause, ClauseRef, Cursor, State, Watch, WatchList
from solvers.cdcl.watches cimport is_binary
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport push

cdef enum:
    MOST_FLIP_CONFLICTS = 3


cdef inline int repair_by_flips(State *s, const uint64_t *base) except -1 nogil:
    """Whether the candidate has become a model. Call after `begin_repair`.

    Clauses that need a decision wait in `s.scratch`.
    """
    cdef Cursor *cursor = &s.repair.cursor
    cdef uint32_t conflicts = 0
    cdef Literal literal
    cdef bint is_consistent
    while conflicts <= MOST_FLIP_CONFLICTS:
        if cursor.position < s.trail_size:
            literal = s.trail[cursor.position]
            cursor.position += 1
            is_consistent = holds_in(base, literal) or visit_flipped(s, base, negate(literal))
        elif cursor.next_deferred < cursor.num_deferred:
            is_consistent = satisfy_next_deferred(s, base)
        else:
            return True
        if not is_consistent:
            if s.level == QUERY_LEVEL:
                break
            literal = decision_at(s, s.level)
            backtrack(s, s.level - 1)
            restore_cursor(s)
            assign(s, negate(literal), 0, 0)
            conflicts += 1
    return False


cdef inline int visit_flipped(State *s, const uint64_t *base, Literal lost) except -1 nogil:
    """Visit the clauses of a literal that has been flipped to false. 0 on a conflict."""
    cdef WatchList *entries = &s.watches[lost]
    cdef const int8_t *values = s.values
    cdef Watch *entry = entries.items
    cdef Watch *end = entry + entries.size
    s.clock.ticks += 2 + (entries.size + s.repair.occurrences[lost].size) // 8
    poll(&s.clock)
    while entry != end:
        if is_binary(entry[0]) and not is_true_in_candidate(values, base, entry.blocker):
            if values[entry.blocker]:
                return False
            assign(s, entry.blocker, 0, 0)
        entry += 1
    entry = s.repair.occurrences[lost].items
    end = entry + s.repair.occurrences[lost].size
    while entry != end:
        if is_falsified(s, base, entry) and not satisfy_or_defer(s, entry.tag):
            return False
        entry += 1
    return True


cdef inline int satisfy_or_defer(State *s, ClauseRef ref) except -1 nogil:
    cdef Clause *clause = clause_at(s, ref)
    cdef Literal only = 0
    cdef uint32_t at
    for at in range(clause.size):
        if s.values[clause.literals[at]]:
            continue
        if only:
            s.scratch.size = s.repair.cursor.num_deferred
            s.repair.cursor.num_deferred += 1
            push(&s.scratch, ref)
            return True
        only = clause.literals[at]
    if only:
        assign(s, only, 0, 0)
    return only != 0


cdef inline int satisfy_next_deferred(State *s, const uint64_t *base) except -1 nogil:
    cdef Clause *clause = clause_at(s, s.scratch.items[s.repair.cursor.next_deferred])
    if find_true_literal(s, base, clause):
        s.repair.cursor.next_deferred += 1
        return True
    cdef Literal literal = least_breaking_literal(s, clause)
    if literal:
        decide_and_keep_cursor(s, literal)
    return literal != 0
