# Thins the learnt clauses: of those that have gone unused, the ones with most glue go.

from libc.math cimport sqrt
from libc.stdint cimport int64_t, uint32_t
from libc.stdlib cimport qsort

from solvers.cdcl.arena cimport GARBAGE, LEARNT, clause_at, delete_clause, first_clause, next_clause
from solvers.cdcl.collect cimport apply_facts, collect_garbage
from solvers.cdcl.proof cimport log_facts
from solvers.cdcl.state cimport ROOT_LEVEL, Clause, ClauseRef, State
from solvers.cdcl.trail cimport backtrack, count_facts
from solvers.native.literals cimport Literal, variable_of
from solvers.native.memory cimport push


cdef struct Ranked:
    uint32_t badness
    ClauseRef ref


cdef inline bint reduction_is_due(State *s) noexcept nogil:
    return s.counts.conflicts >= s.schedule.next_reduce


cdef inline int reduce_learnt_clauses(State *s) except -1 nogil:
    cdef bint has_new_facts = count_facts(s) > s.schedule.facts_when_swept
    # Applying facts reads every clause, so it waits until the search has done more than that.
    cdef bint sweep = has_new_facts and s.clock.ticks >= s.schedule.next_sweep
    log_facts(s, count_facts(s))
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
        s.schedule.reduce_interval * sqrt(s.counts.reductions + 1)
    )
    return 0


cdef inline ClauseRef delete_worst(State *s) except? 0 nogil:
    """Returns the first clause it deleted, or 0."""
    cdef size_t at, count = rank_unused(s)
    cdef Ranked *ranked = <Ranked *>s.scratch.items
    cdef ClauseRef first = 0
    if count:
        qsort(ranked, count, sizeof(Ranked), worst_first)
    for at in range(count * 3 // 4):
        delete_clause(s, clause_at(s, ranked[at].ref))
        if not first or ranked[at].ref < first:
            first = ranked[at].ref
    return first


cdef inline int64_t rank_unused(State *s) except -1 nogil:
    """Fills `s.scratch` with Ranked pairs, and returns their number."""
    cdef ClauseRef ref = first_clause(s)
    cdef Clause *clause
    s.scratch.size = 0
    while ref:
        clause = clause_at(s, ref)
        if clause.flags & (LEARNT | GARBAGE) == LEARNT:
            if clause.grace:
                clause.grace -= 1
            elif clause.size > 2 and not is_reason(s, clause.literals[0], ref):
                push(&s.scratch, <uint32_t>clause.glue << 16 | min(clause.size, <uint32_t>65535))
                push(&s.scratch, ref)
        ref = next_clause(s, ref)
    return s.scratch.size // 2


cdef inline bint is_reason(State *s, Literal literal, ClauseRef ref) noexcept nogil:
    return s.values[literal] > 0 and s.assignments[variable_of(literal)].reason == ref


cdef inline int worst_first(const void *left, const void *right) noexcept nogil:
    # A total order, so that every platform's qsort gives the same run.
    cdef const Ranked *first = <const Ranked *>left
    cdef const Ranked *second = <const Ranked *>right
    if first.badness != second.badness:
        return -1 if first.badness > second.badness else 1
    return -1 if first.ref < second.ref else first.ref > second.ref
