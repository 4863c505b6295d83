# Backward subsumption and self-subsuming resolution (Eén and Biere, 2005). Works on the lists of
# `dense.pxd`.

from libc.stdint cimport int64_t, uint32_t

from solvers.cdcl.arena cimport (
    GARBAGE, clause_at, clause_from, delete_clause, is_original, next_clause,
)
from solvers.cdcl.marks cimport clear_marks, is_marked, mark_literals
from solvers.cdcl.simplify.dense cimport add_resolvent, occurrence, signature_of
from solvers.cdcl.state cimport Clause, ClauseRef, State, Watch
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.memory cimport push

cdef enum:
    MOST_COMPARED = 2000


cdef inline int subsume_from(State *s, size_t start, int64_t last_tick) except -1 nogil:
    """With each clause from there on in the arena. Shortened clauses join at its end."""
    cdef ClauseRef ref = clause_from(s, start)
    while ref and not s.refuted and s.clock.ticks < last_tick:
        if is_original(clause_at(s, ref)):
            subsume_with(s, ref)
            poll(&s.clock)
        ref = next_clause(s, ref)
    return 0


cdef inline int subsume_with(State *s, ClauseRef ref) except -1 nogil:
    cdef Clause *clause = clause_at(s, ref)
    cdef Literal rarest = clause.literals[0]
    cdef size_t at
    cdef ClauseRef other
    for at in range(1, clause.size):
        if num_occurrences(s, clause.literals[at]) < num_occurrences(s, rarest):
            rarest = clause.literals[at]
    s.clock.ticks += clause.size
    if num_occurrences(s, rarest) > MOST_COMPARED:
        return 0
    s.scratch.size = 0
    mark_literals(s, clause)
    compare_with_list(s, ref, rarest)
    compare_with_list(s, ref, negate(rarest))
    clear_marks(s)
    for at in range(0, s.scratch.size, 2):
        other = s.scratch.items[at]
        add_resolvent(s, clause_at(s, other), clause_at(s, ref), s.scratch.items[at + 1])
        delete_clause(s, clause_at(s, other))
    return 0


cdef inline size_t num_occurrences(State *s, Literal literal) noexcept nogil:
    return s.watches[literal].size + s.watches[negate(literal)].size


cdef inline int compare_with_list(State *s, ClauseRef ref, Literal listed) except -1 nogil:
    """The clause is marked. What it can shorten goes into `s.scratch`, each with the pivot."""
    cdef uint32_t size = clause_at(s, ref).size, signature = signature_of(clause_at(s, ref))
    cdef uint32_t at, index, shared, opposed
    cdef Variable pivot = 0
    cdef Watch entry
    cdef Clause *other
    s.clock.ticks += 1 + s.watches[listed].size // 8
    for at in range(s.watches[listed].size):
        entry = s.watches[listed].items[at]
        if signature & ~entry.blocker or entry.tag == ref:
            continue
        other = occurrence(s, listed, at)
        s.clock.ticks += 1 + other.size // 16
        if other.flags & GARBAGE or other.size < size:
            continue
        shared = opposed = 0
        for index in range(other.size):
            shared += is_marked(s, other.literals[index]) != 0
            if is_marked(s, negate(other.literals[index])):
                opposed += 1
                pivot = variable_of(other.literals[index])
        if shared == size:
            s.counts.subsumed_clauses += 1
            delete_clause(s, other)
        elif shared == size - 1 and opposed:
            push(&s.scratch, entry.tag)
            push(&s.scratch, pivot)
    return 0
