# What a repair needs to find falsified clauses: the original clauses that each literal is in, and
# those that are false in the pool's latest model. Binary clauses are not listed by literal, since
# propagation satisfies them. A collection that touches an original clause invalidates the index.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport clause_at, first_clause, is_original, next_clause
from solvers.cdcl.reuse.pool cimport models_with_any
from solvers.cdcl.search.trail cimport level_of
from solvers.cdcl.state cimport Clause, ClauseRef, State, Watch
from solvers.cdcl.watches cimport append_watch
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal
from solvers.native.memory cimport push


cdef inline int index_all_clauses(State *s) except -1 nogil:
    cdef ClauseRef ref = first_clause(s)
    cdef Literal literal
    for literal in range(2, 2 * s.num_vars + 2):
        s.repair.occurrences[literal].size = 0
    s.repair.falsified.size = 0
    while ref:
        if is_original(clause_at(s, ref)):
            index_clause(s, ref)
            poll(&s.clock)
        ref = next_clause(s, ref)
    s.repair.is_indexed = True
    return 0


cdef inline int index_clause(State *s, ClauseRef ref) except -1 nogil:
    """Each entry is a Watch: another literal of the clause, and its ref."""
    cdef Clause *clause = clause_at(s, ref)
    cdef Literal *literals = clause.literals
    cdef uint32_t at
    for at in range(clause.size):
        if s.values[literals[at]] > 0 and not level_of(s, literals[at]):
            return 0
    for at in range(clause.size if clause.size > 2 else 0):
        append_watch(&s.store, &s.repair.occurrences[literals[at]], Watch(literals[at == 0], ref))
    if not models_with_any(s, literals, clause.size) >> s.pool.latest & 1:
        push(&s.repair.falsified, ref)
    s.clock.ticks += clause.size
    return 0
