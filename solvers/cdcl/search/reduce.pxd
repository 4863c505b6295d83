# Clause database reduction: deletes the unused learnt clauses that have the highest glue.

from libc.math cimport sqrt
from libc.stdint cimport int64_t, uint32_t

from solvers.cdcl.arena cimport GARBAGE, LEARNT, clause_at, delete_clause, first_clause, next_clause
from solvers.cdcl.collect cimport apply_facts, collect_garbage
from solvers.cdcl.search.trail cimport backtrack, count_facts
from solvers.cdcl.state cimport ROOT_LEVEL, Clause, ClauseRef, State
from solvers.native.literals cimport Literal, variable_of
from solvers.native.sorting cimport Keyed, push_keyed, sort_keyed


cdef inline bint reduction_is_due(State *s) noexcept nogil:
    return s.counts.conflicts >= s.schedule.next_reduce


cdef inline int reduce_learnt_clauses(State *s) except -1 nogil:
    cdef bint has_new_facts = count_facts(s) > s.schedule.facts_when_swept
    # Applying facts reads every clause, so it waits until the search has done more than that.
    cdef bint sweep = has_new_facts and s.clock.ticks >= s.schedule.next_sweep
    if sweep:
        backtrack(s, ROOT_LEVEL)
    cdef ClauseRef first_deleted = delete_worst(s)
    if sweep:
        apply_facts(s)
        s.schedule.next_sweep = s.clock.ticks + 10 * s.arena.size
    elif first_deleted:
        collect_garbage(s, first_deleted)
    s.counts.reductions += 1
    s.schedule.next_reduce = s.counts.conflicts + <int64_t>(
        s.options.reduce_interval * sqrt(s.counts.reductions + 1)
    )
    return 0


cdef inline ClauseRef delete_worst(State *s) except? 0 nogil:
    """Returns the first clause it deleted, or 0."""
    cdef size_t at, count = rank_unused(s)
    cdef Keyed *ranked = sort_keyed(&s.sorting)
    cdef ClauseRef first = 0
    for at in range(count * 3 // 4):
        delete_clause(s, clause_at(s, ranked[at].item))
        if not first or ranked[at].item < first:
            first = ranked[at].item
    return first


cdef inline int64_t rank_unused(State *s) except -1 nogil:
    """Puts them in `s.sorting`, keyed so that the worst come first. Returns their number."""
    cdef ClauseRef ref = first_clause(s)
    cdef Clause *clause
    cdef uint32_t badness
    s.sorting.size = 0
    while ref:
        clause = clause_at(s, ref)
        if clause.flags & (LEARNT | GARBAGE) == LEARNT:
            if clause.grace:
                clause.grace -= 1
            elif clause.size > 2 and not is_reason(s, clause.literals[0], ref):
                badness = <uint32_t>clause.glue << 16 | min(clause.size, <uint32_t>65535)
                push_keyed(&s.sorting, ~badness, ref)
        ref = next_clause(s, ref)
    return s.sorting.size // 2


cdef inline bint is_reason(State *s, Literal literal, ClauseRef ref) noexcept nogil:
    return s.values[literal] > 0 and s.assignments[variable_of(literal)].reason == ref
