# During elimination the watch lists hold every occurrence of each literal in the original
# clauses: a Watch is then a clause's signature and its ref. Nothing propagates meanwhile, so a
# clause may hold facts, and deleted clauses stay listed until the list is flushed.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport (
    GARBAGE, clause_at, delete_clause, first_clause, is_original, is_satisfied, next_clause,
    store_clause,
)
from solvers.cdcl.collect cimport collect_garbage
from solvers.cdcl.add cimport add_literal
from solvers.cdcl.marks cimport clear_marks
from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.search.trail cimport assign
from solvers.cdcl.state cimport Clause, ClauseRef, State, Watch, WatchList
from solvers.cdcl.watches cimport append_watch
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, Variable, variable_of


cdef inline int list_all_occurrences(State *s) except -1 nogil:
    cdef ClauseRef ref = first_clause(s)
    empty_lists(s)
    while ref:
        if is_original(clause_at(s, ref)):
            list_clause(s, ref)
            poll(&s.clock)
        ref = next_clause(s, ref)
    return 0


cdef inline int return_to_watches(State *s) except -1 nogil:
    empty_lists(s)
    s.propagated = 0  # Any fact may have made a watch false.
    return collect_garbage(s, 1)


cdef inline void empty_lists(State *s) noexcept nogil:
    cdef Literal literal
    for literal in range(2, 2 * s.num_vars + 2):
        s.watches[literal].size = 0


cdef inline uint32_t signature_of(Clause *clause) noexcept nogil:
    """A bit for each of its variables. A subset's bits are a subset."""
    cdef uint32_t at, signature = 0
    for at in range(clause.size):
        signature |= 1U << (variable_of(clause.literals[at]) & 31)
    return signature


cdef inline int list_clause(State *s, ClauseRef ref) except -1 nogil:
    cdef Clause *clause = clause_at(s, ref)
    cdef Watch entry = Watch(signature_of(clause), ref)
    cdef uint32_t at
    for at in range(clause.size):
        append_watch(&s.store, &s.watches[clause.literals[at]], entry)
    s.clock.ticks += clause.size
    return 0


cdef inline Clause *occurrence(State *s, Literal literal, uint32_t at) noexcept nogil:
    return clause_at(s, s.watches[literal].items[at].tag)


cdef inline uint32_t flush_occurrences(State *s, Literal literal) noexcept nogil:
    """Leaves the live clauses that no fact satisfies, and returns their number."""
    cdef WatchList *entries = &s.watches[literal]
    cdef uint32_t at, kept = 0
    cdef Clause *clause
    for at in range(entries.size):
        clause = occurrence(s, literal, at)
        if not clause.flags & GARBAGE and is_satisfied(s, clause):
            delete_clause(s, clause)
        entries.items[kept] = entries.items[at]
        kept += not clause.flags & GARBAGE
    s.clock.ticks += 1 + entries.size
    entries.size = kept
    return kept


cdef inline int add_resolvent(State *s, Clause *first, Clause *second,
                              Variable pivot) except -1 nogil:
    """Unless it is a tautology, or a fact satisfies it."""
    s.clause.size = 0
    cdef bint is_true = add_all_but(s, first, pivot) or add_all_but(s, second, pivot)
    clear_marks(s)
    if is_true or s.refuted:
        return 0
    if not s.clause.size:
        s.refuted = True
        return 0
    log_clause(s, s.clause.items, s.clause.size, False)
    if s.clause.size == 1:
        assign(s, s.clause.items[0], 0, 0)
        return 0
    return list_clause(s, store_clause(s, False, 0))


cdef inline bint add_all_but(State *s, Clause *clause, Variable pivot) noexcept nogil:
    cdef uint32_t at
    for at in range(clause.size):
        if variable_of(clause.literals[at]) != pivot and add_literal(s, clause.literals[at]):
            return True
    return False
