# Vivification shortens a clause: falsify its literals one by one, and keep only those that the
# resulting conflict needs (Luo and others, 2017). The shorter clause follows by unit propagation.

from libc.stdint cimport int64_t, uint32_t

from solvers.cdcl.arena cimport (
    CORE_GLUE, LEARNT, VIVIFIED, clause_at, delete_clause, is_original, store_clause,
)
from solvers.cdcl.schedule cimport effort_limit, finish_technique
from solvers.cdcl.collect cimport collect_garbage
from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.search.causes cimport conflict_literals, find_causes
from solvers.cdcl.search.propagate cimport propagate
from solvers.cdcl.search.trail cimport assign, backtrack, decide_literal, decision_at, level_of
from solvers.cdcl.simplify.vivify_order cimport CORE, MIDDLE, ORIGINAL, Tier, order_candidates
from solvers.cdcl.state cimport ROOT_LEVEL, Clause, ClauseRef, Span, State
from solvers.cdcl.watches cimport watch_clause
from solvers.native.literals cimport Literal, negate, variable_of
from solvers.native.memory cimport push_reserved
from solvers.native.sorting cimport Keyed

cdef enum:
    VIVIFYING_PERCENT = 10


cdef inline bint vivification_is_due(State *s) noexcept nogil:
    return s.options.vivify and s.counts.conflicts >= s.schedule.vivify.next


cdef inline int vivify(State *s) except -1 nogil:
    cdef int64_t effort = effort_limit(s, &s.schedule.vivify, VIVIFYING_PERCENT)
    cdef int64_t start = s.clock.ticks
    s.counts.vivifications += 1
    backtrack(s, ROOT_LEVEL)
    s.is_probing = True
    vivify_tier(s, CORE, start + effort * 3 // 10)
    vivify_tier(s, MIDDLE, start + effort * 8 // 10)
    vivify_tier(s, ORIGINAL, start + effort)
    end_probing(s)
    finish_technique(s, &s.schedule.vivify, 2 + s.counts.vivifications // 2)
    return 0


cdef inline int end_probing(State *s) except -1 nogil:
    """Also restores the solver's invariants after a timeout during vivification."""
    backtrack(s, ROOT_LEVEL)
    s.is_probing = False
    return collect_garbage(s, 1)


cdef inline int vivify_tier(State *s, Tier tier, int64_t last_tick) except -1 nogil:
    cdef Keyed *order = order_candidates(s, tier)
    cdef uint32_t *candidate
    cdef size_t at
    for at in range(s.sorting.size // 2):
        if s.refuted or s.clock.ticks > last_tick:
            break
        candidate = s.candidates.items + order[at].item
        vivify_clause(s, candidate[0], Span(candidate + 1, clause_at(s, candidate[0]).size))
    return 0


cdef inline int vivify_clause(State *s, ClauseRef ref, Span literals) except -1 nogil:
    cdef Literal implied = falsify_in_turn(s, literals)
    cdef Clause *clause = clause_at(s, ref)
    cdef size_t at
    clause.flags |= VIVIFIED
    if implied and not level_of(s, implied):
        delete_clause(s, clause)
        return 0
    if not implied and not s.conflict:
        return 0
    s.clause.size = 0
    find_causes(s, Span(&implied, 1) if implied else conflict_literals(s), &s.clause)
    for at in range(s.clause.size):
        s.clause.items[at] = negate(s.clause.items[at])
    if implied:
        push_reserved(&s.clause, implied)
    if s.clause.size < clause.size:
        return replace_clause(s, ref)
    if s.conflict:
        backtrack(s, s.level - 1)
    elif (clause.flags & LEARNT and clause.glue > CORE_GLUE
          and s.assignments[variable_of(implied)].reason != ref):
        delete_clause(s, clause)  # Other clauses imply it.
    return 0


cdef inline Literal falsify_in_turn(State *s, Span literals) except? 0 nogil:
    """Stops at a conflict, or at a literal that has become true, which it returns.

    The decisions that the clause before left on the trail are used again while they fit.
    """
    cdef uint32_t at, level = ROOT_LEVEL
    cdef Literal literal
    for at in range(literals.size):
        literal = literals.literals[at]
        if s.values[literal] and level_of(s, literal) <= level:
            if s.values[literal] > 0:
                return literal
            continue
        level += 1
        if level > s.level or decision_at(s, level) != negate(literal):
            backtrack(s, level - 1)
            decide_literal(s, negate(literal))
            if not propagate(s):
                break
    return 0


cdef inline int replace_clause(State *s, ClauseRef ref) except -1 nogil:
    """By `s.clause`, whose literals are all assigned above the root."""
    cdef Literal *literals = s.clause.items
    cdef Clause *old = clause_at(s, ref)
    cdef bint learnt = not is_original(old)
    cdef size_t index, at
    s.counts.vivified_clauses += 1
    log_clause(s, literals, s.clause.size, False)
    delete_clause(s, old)
    if s.clause.size == 1:
        backtrack(s, ROOT_LEVEL)
        assign(s, literals[0], 0, 0)
        s.refuted = not propagate(s)
        return 0
    for index in range(2):
        for at in range(index + 1, s.clause.size):
            if level_of(s, literals[at]) > level_of(s, literals[index]):
                literals[index], literals[at] = literals[at], literals[index]
    backtrack(s, level_of(s, literals[1]) - 1)
    ref = store_clause(s, learnt, min(<size_t>old.glue, s.clause.size - 1))
    clause_at(s, ref).flags |= VIVIFIED
    return watch_clause(s, ref)
