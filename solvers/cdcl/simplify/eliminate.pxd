# Bounded variable elimination: a variable's clauses are replaced by their resolvents, where these
# are few (Eén and Biere, 2005). That keeps satisfiability but not the models, so it is only for a
# one-shot solver. An eliminated variable has a value but is not on the trail.

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memset

from solvers.cdcl.arena cimport (
    GARBAGE, IN_GATE, clause_at, delete_clause, first_clause, next_clause,
)
from solvers.cdcl.schedule cimport effort_limit, finish_technique, search_ticks, ticks_for_conflicts
from solvers.cdcl.collect cimport apply_facts
from solvers.cdcl.marks cimport clear_marks, is_marked, mark_literals
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.simplify.dense cimport (
    add_resolvent, flush_occurrences, list_all_occurrences, occurrence, return_to_watches,
)
from solvers.cdcl.simplify.equate cimport equate
from solvers.cdcl.simplify.extend cimport is_eliminated, save_for_reconstruction
from solvers.cdcl.simplify.gates cimport clear_gate, find_gate
from solvers.cdcl.simplify.subsume cimport subsume_from
from solvers.cdcl.state cimport ROOT_LEVEL, Clause, ClauseRef, State
from solvers.cdcl.sums.slack cimport is_in_a_sum
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.sorting cimport Keyed, push_keyed, sort_keyed

cdef enum:
    ELIMINATING_PERCENT = 10
    LEAST_EFFORT = 10000000  # ticks
    LEAST_EQUATING = 500000  # ticks; each unit or equivalence found raises the limit
    MOST_OCCURRENCES = 1000
    LONGEST_RESOLVENT = 100
    MOST_GROWTH = 16


cdef inline bint elimination_is_due(State *s) noexcept nogil:
    cdef int64_t conflicts = s.schedule.eliminate.next
    return s.options.eliminate and (
        s.counts.conflicts >= conflicts
        or not s.counts.eliminations and search_ticks(s) >= ticks_for_conflicts(s, conflicts)
    )


cdef inline int eliminate(State *s) except -1 nogil:
    cdef int64_t share = effort_limit(s, &s.schedule.eliminate, ELIMINATING_PERCENT)
    cdef int64_t effort = LEAST_EFFORT + share
    s.counts.eliminations += 1
    backtrack(s, ROOT_LEVEL)
    if s.options.equate:
        equate(s, LEAST_EQUATING + share // 3)
    if s.refuted:
        return 0
    if s.trail_size > s.schedule.facts_when_swept:
        apply_facts(s)
    list_all_occurrences(s)
    substitute_merged(s)
    subsume_from(s, 1, s.clock.ticks + effort // 2)
    cdef int64_t last_tick = s.clock.ticks + effort
    while not s.refuted and s.clock.ticks < last_tick:
        if not try_variables(s, last_tick):
            allow_more_growth(s)
            break
    delete_learnt_with_eliminated(s)
    return_to_watches(s)
    finish_technique(s, &s.schedule.eliminate, 2 * (s.counts.eliminations + 1))
    return 0


cdef inline int substitute_merged(State *s) except -1 nogil:
    """An equivalence is the smallest of gates, and its resolvents are the renamed clauses."""
    cdef size_t at
    for at in range(s.elimination.merged.size):
        if not s.values[2 * s.elimination.merged.items[at]] and not s.refuted:
            try_variable(s, s.elimination.merged.items[at], 0)
            poll(&s.clock)
    s.elimination.merged.size = 0
    return 0


cdef inline void allow_more_growth(State *s) noexcept nogil:
    if s.elimination.growth < MOST_GROWTH:
        s.elimination.growth = 2 * s.elimination.growth or 1
        memset(s.elimination.tried, 0, s.num_vars + 1)


cdef inline int try_variables(State *s, int64_t last_tick) except -1 nogil:
    """Each untried one, those with fewest resolvents first. Returns whether there were any."""
    cdef Variable variable
    cdef size_t at, positive, negative
    s.sorting.size = 0
    for variable in range(1, s.num_vars + 1):
        if not s.values[2 * variable] and not s.elimination.tried[variable]:
            positive = flush_occurrences(s, 2 * variable)
            negative = flush_occurrences(s, 2 * variable + 1)
            push_keyed(&s.sorting, min(positive * negative, <size_t>1 << 24), variable)
            poll(&s.clock)
    cdef Keyed *order = sort_keyed(&s.sorting)
    s.clock.ticks += s.num_vars // 16
    for at in range(s.sorting.size // 2):
        if s.refuted or s.clock.ticks >= last_tick:
            break
        if not s.values[2 * order[at].item]:
            try_variable(s, order[at].item, last_tick)
            poll(&s.clock)
    return s.sorting.size > 0


cdef inline int try_variable(State *s, Variable variable, int64_t last_tick) except -1 nogil:
    cdef Literal literal = 2 * variable
    cdef size_t positive = flush_occurrences(s, literal)
    cdef size_t negative = flush_occurrences(s, negate(literal))
    cdef size_t first_resolvent = s.arena.size
    s.elimination.tried[variable] = True
    if is_in_a_sum(s, variable) or positive and negative and positive + negative > MOST_OCCURRENCES:
        return 0
    cdef bint has_gate = find_gate(s, literal)
    if has_few_resolvents(s, literal, has_gate, positive + negative + s.elimination.growth):
        add_resolvents(s, literal, has_gate)
        save_for_reconstruction(s, literal if positive < negative else negate(literal))
        return subsume_from(s, first_resolvent, last_tick)
    clear_gate(s, literal)
    clear_gate(s, negate(literal))
    return 0


cdef inline bint is_needed(Clause *first, Clause *second, bint has_gate) noexcept nogil:
    return not has_gate or (first.flags ^ second.flags) & IN_GATE


cdef inline bint has_few_resolvents(State *s, Literal pivot, bint has_gate,
                                    int64_t allowed) noexcept nogil:
    cdef Clause *first
    cdef Clause *second
    cdef uint32_t at, other, size
    for at in range(s.watches[pivot].size):
        first = occurrence(s, pivot, at)
        mark_literals(s, first)
        for other in range(s.watches[negate(pivot)].size):
            second = occurrence(s, negate(pivot), other)
            if is_needed(first, second, has_gate):
                size = resolvent_size(s, first.size, second, negate(pivot))
                allowed = -1 if size > LONGEST_RESOLVENT else allowed - (size > 0)
                if allowed < 0:
                    break
        s.clock.ticks += 1 + first.size // 4 + s.watches[negate(pivot)].size // 8
        clear_marks(s)
        if allowed < 0:
            return False
    return True


cdef inline uint32_t resolvent_size(State *s, uint32_t marked, Clause *clause,
                                    Literal pivot) noexcept nogil:
    """With the marked clause. 0 for a tautology."""
    cdef uint32_t at, size = marked - 1
    cdef Literal literal
    s.clock.ticks += 1 + clause.size // 8
    for at in range(clause.size):
        literal = clause.literals[at]
        if not s.marks[variable_of(literal)]:
            size += 1
        elif literal != pivot and not is_marked(s, literal):
            return 0
    return size


cdef inline int add_resolvents(State *s, Literal pivot, bint has_gate) except -1 nogil:
    cdef Clause *first
    cdef Clause *second
    cdef uint32_t at, other
    for at in range(s.watches[pivot].size):
        for other in range(s.watches[negate(pivot)].size):
            first, second = occurrence(s, pivot, at), occurrence(s, negate(pivot), other)
            if is_needed(first, second, has_gate):
                add_resolvent(s, first, second, variable_of(pivot))
    return 0


cdef inline void delete_learnt_with_eliminated(State *s) noexcept nogil:
    cdef ClauseRef ref = first_clause(s)
    cdef Clause *clause
    cdef uint32_t at
    while ref:
        clause = clause_at(s, ref)
        for at in range(0 if clause.flags & GARBAGE else clause.size):
            if is_eliminated(s, variable_of(clause.literals[at])):
                delete_clause(s, clause)
        ref = next_clause(s, ref)
