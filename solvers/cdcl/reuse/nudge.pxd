# The quickest way to mend a valid model: flip what must be flipped, and assign nothing else.
#
# A query implies hundreds of literals, but nearly all hold in the model already, and those break
# no clause. So this does not propagate. It is DPLL over the broken clauses alone, and it gives up
# after a few dead ends. The trail gets no reasons, so nothing may be learnt from it.

from libc.stdint cimport int8_t, uint32_t, uint64_t

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.reuse.candidate cimport (
    decide_and_keep_cursor, find_support, is_broken, is_true_in_candidate, restore_cursor,
    safest_open_literal,
)
from solvers.cdcl.reuse.pool cimport holds_in
from solvers.cdcl.search.trail cimport assign, backtrack, decision_at
from solvers.cdcl.state cimport QUERY_LEVEL, Clause, ClauseRef, Cursor, State, Watch, WatchList
from solvers.cdcl.watches cimport is_binary
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate
from solvers.native.memory cimport push

cdef enum:
    MOST_DEAD_ENDS = 3


cdef inline int nudge(State *s, const uint64_t *base) except -1 nogil:
    """Whether the candidate has become a model. Call after `begin_repair`.

    Clauses that need a decision wait in `s.scratch`.
    """
    cdef Cursor *cursor = &s.repair.cursor
    cdef uint32_t dead_ends = 0
    cdef Literal literal
    cdef bint is_alive
    while dead_ends <= MOST_DEAD_ENDS:
        if cursor.position < s.trail_size:
            literal = s.trail[cursor.position]
            cursor.position += 1
            is_alive = holds_in(base, literal) or make_up_for(s, base, negate(literal))
        elif cursor.next_waiting < cursor.num_waiting:
            is_alive = mend_next_waiting(s, base)
        else:
            return True
        if not is_alive:
            if s.level == QUERY_LEVEL:
                break
            literal = decision_at(s, s.level)
            backtrack(s, s.level - 1)
            restore_cursor(s)
            assign(s, negate(literal), 0, 0)
            dead_ends += 1
    return False


cdef inline int make_up_for(State *s, const uint64_t *base, Literal lost) except -1 nogil:
    """Looks at each clause that has lost the literal. 0 at a dead end."""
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
        if is_broken(s, base, entry) and not mend_or_put_off(s, entry.tag):
            return False
        entry += 1
    return True


cdef inline int mend_or_put_off(State *s, ClauseRef ref) except -1 nogil:
    cdef Clause *clause = clause_at(s, ref)
    cdef Literal only = 0
    cdef uint32_t at
    for at in range(clause.size):
        if s.values[clause.literals[at]]:
            continue
        if only:
            s.scratch.size = s.repair.cursor.num_waiting
            s.repair.cursor.num_waiting += 1
            push(&s.scratch, ref)
            return True
        only = clause.literals[at]
    if only:
        assign(s, only, 0, 0)
    return only != 0


cdef inline int mend_next_waiting(State *s, const uint64_t *base) except -1 nogil:
    cdef Clause *clause = clause_at(s, s.scratch.items[s.repair.cursor.next_waiting])
    if find_support(s, base, clause):
        s.repair.cursor.next_waiting += 1
        return True
    cdef Literal literal = safest_open_literal(s, clause)
    if literal:
        decide_and_keep_cursor(s, literal)
    return literal != 0
