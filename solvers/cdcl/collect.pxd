# Takes deleted clauses out of the arena and the watch lists. Call at a fixed point of
# propagation. Only the arena from `start` on is moved, so that a large formula, which lies
# before all learnt clauses, costs nothing while it stays as it is.

from libc.stdint cimport uint32_t
from libc.string cimport memmove

from solvers.cdcl.arena cimport (
    GARBAGE, HEADER_WORDS, LEARNT, clause_at, clause_from, delete_clause, first_clause,
    next_clause, truncate_clause,
)
from solvers.cdcl.marks cimport SEEN, clear_marks, mark
from solvers.cdcl.proof cimport log_clause, log_facts
from solvers.cdcl.search.trail cimport count_facts
from solvers.cdcl.state cimport Clause, ClauseRef, State, WatchList
from solvers.cdcl.watches cimport watch_clause, watched_clause
from solvers.native.literals cimport Literal, variable_of


cdef inline int collect_garbage(State *s, ClauseRef start) except -1 nogil:
    cdef ClauseRef ref = clause_from(s, start), following, end = start
    cdef Clause *clause
    if not ref:
        return 0
    log_facts(s, count_facts(s))
    unwatch_from(s, start)
    while ref:
        clause = clause_at(s, ref)
        following = next_clause(s, ref)
        if not clause.flags & LEARNT:
            s.repair.is_indexed = False
        if clause.flags & GARBAGE:
            # Not earlier: a clause can propagate for as long as it is watched.
            log_clause(s, clause.literals, clause.size, True)
        else:
            move_reason(s, clause.literals[0], ref, end)
            move_reason(s, clause.literals[1], ref, end)
            memmove(clause_at(s, end), clause, (HEADER_WORDS + clause.size) * sizeof(uint32_t))
            end += HEADER_WORDS + clause_at(s, end).size
        ref = following
    s.arena.size = end
    # Binary clauses go first in each list, where they propagate without reading the arena.
    watch_from(s, start, True)
    return watch_from(s, start, False)


cdef inline void move_reason(State *s, Literal literal, ClauseRef old, ClauseRef to) noexcept nogil:
    if s.values[literal] > 0 and s.assignments[variable_of(literal)].reason == old:
        s.assignments[variable_of(literal)].reason = to


cdef inline void unwatch_from(State *s, ClauseRef start) noexcept nogil:
    cdef ClauseRef ref = clause_from(s, start)
    cdef size_t at
    while ref:
        mark(s, variable_of(clause_at(s, ref).literals[0]), SEEN)
        mark(s, variable_of(clause_at(s, ref).literals[1]), SEEN)
        ref = next_clause(s, ref)
    for at in range(s.marked.size):
        keep_watches_before(&s.watches[2 * s.marked.items[at]], start)
        keep_watches_before(&s.watches[2 * s.marked.items[at] + 1], start)
    s.clock.ticks += s.marked.size
    clear_marks(s)


cdef inline void keep_watches_before(WatchList *watches, ClauseRef start) noexcept nogil:
    cdef uint32_t at, kept = 0
    for at in range(watches.size):
        watches.items[kept] = watches.items[at]
        kept += watched_clause(watches.items[at]) < start
    watches.size = kept


cdef inline int watch_from(State *s, ClauseRef start, bint binary) except -1 nogil:
    cdef ClauseRef ref = clause_from(s, start)
    while ref:
        if (clause_at(s, ref).size == 2) == binary:
            watch_clause(s, ref)
            s.clock.ticks += 1
        ref = next_clause(s, ref)
    return 0


cdef inline int apply_facts(State *s) except -1 nogil:
    """At the root: delete the clauses that a fact satisfies, and drop false literals."""
    cdef ClauseRef ref = first_clause(s)
    log_facts(s, count_facts(s))
    while ref:
        if not clause_at(s, ref).flags & GARBAGE:
            simplify_clause(s, clause_at(s, ref))
        ref = next_clause(s, ref)
    s.schedule.facts_when_swept = s.trail_size
    return collect_garbage(s, 1)


cdef inline int simplify_clause(State *s, Clause *clause) except -1 nogil:
    cdef Literal *literals = clause.literals
    cdef uint32_t at, kept = 0
    cdef bint has_false = False
    for at in range(clause.size):
        if s.values[literals[at]] > 0:
            delete_clause(s, clause)
            return 0
        has_false |= s.values[literals[at]] < 0
    if has_false:
        # The watched literals are unassigned, or propagation would have satisfied the clause.
        for at in range(clause.size):
            if not s.values[literals[at]]:
                literals[kept], literals[at] = literals[at], literals[kept]
                kept += 1
        log_clause(s, literals, kept, False)
        log_clause(s, literals, clause.size, True)
        truncate_clause(clause, kept)
    return 0
