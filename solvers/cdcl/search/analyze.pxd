# Learns from a conflict: resolve back to the first unique implication point, then jump to
# the level where the learnt clause is unit. The conflict's level must have one decision.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport CORE_GLUE, LEARNT, clause_at, renew_grace, store_clause
from solvers.cdcl.marks cimport SEEN, clear_marks, mark
from solvers.cdcl.proof cimport log_clause
from solvers.cdcl.search.causes cimport conflict_literals
from solvers.cdcl.search.minimize cimport minimize
from solvers.cdcl.search.phases cimport note_longest_trail
from solvers.cdcl.search.restart cimport note_glue
from solvers.cdcl.search.shrink cimport shrink
from solvers.cdcl.search.trail cimport antecedents, assign, backtrack, level_of
from solvers.cdcl.search.vsids cimport bump, bump_marked
from solvers.cdcl.state cimport BY_SUM, QUERY_LEVEL, ROOT_LEVEL, Clause, ClauseRef, Span, State
from solvers.cdcl.watches cimport watch_clause
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.memory cimport push_reserved

cdef enum:
    MOST_DECISIONS_PER_CONFLICT = 10  # for `bump_reasons`


cdef inline int learn_from_conflict(State *s) except -1 nogil:
    cdef uint32_t glue
    cdef size_t resolved
    s.counts.conflicts += 1
    if s.is_stable:
        note_longest_trail(s)
    resolve_to_first_uip(s)
    resolved = s.marked.size
    minimize(s)
    shrink(s)
    bump_marked(s, resolved)
    if s.is_stable and s.counts.decisions <= MOST_DECISIONS_PER_CONFLICT * s.counts.conflicts:
        bump_reasons(s)
    clear_marks(s)
    glue = count_glue(s, s.clause.items, s.clause.size)
    note_glue(s, glue)
    log_clause(s, s.clause.items, s.clause.size, False)
    return assert_learnt_clause(s, glue)


cdef inline void resolve_to_first_uip(State *s) noexcept nogil:
    """Leaves the clause in `s.clause`, with its one literal of this level first."""
    cdef Span reason = conflict_literals(s)
    cdef uint32_t at, level, unresolved = 0, position = s.trail_size
    cdef Variable variable
    note_use(s, s.conflict)
    s.clause.size = 1
    while True:
        for at in range(reason.size):
            variable = variable_of(reason.literals[at])
            level = s.assignments[variable].level
            if level and not s.marks[variable]:
                mark(s, variable, SEEN)
                if level == s.level:
                    unresolved += 1
                else:
                    push_reserved(&s.clause, reason.literals[at])
        s.clock.ticks += 1 + reason.size // 4
        position -= 1
        while not s.marks[variable_of(s.trail[position])]:
            position -= 1
        unresolved -= 1
        if not unresolved:
            break
        variable = variable_of(s.trail[position])
        reason = antecedents(s, variable)
        if not s.assignments[variable].partner:
            note_use(s, s.assignments[variable].reason)
    s.clause.items[0] = negate(s.trail[position])


cdef inline void bump_reasons(State *s) noexcept nogil:
    """The variables that implied the learnt clause's were near the conflict too."""
    cdef uint32_t at, index
    cdef Variable variable
    cdef Span reason
    for at in range(1, s.clause.size):
        variable = variable_of(s.clause.items[at])
        if not s.assignments[variable].reason:
            continue
        reason = antecedents(s, variable)
        s.clock.ticks += 1
        for index in range(reason.size):
            variable = variable_of(reason.literals[index])
            if s.assignments[variable].level and not s.marks[variable] & SEEN:
                mark(s, variable, SEEN)
                bump(&s.heap, variable)


cdef inline void note_use(State *s, ClauseRef ref) noexcept nogil:
    if ref >= BY_SUM:
        return
    cdef Clause *clause = clause_at(s, ref)
    if clause.flags & LEARNT:
        if clause.glue > CORE_GLUE:
            clause.glue = min(<uint32_t>clause.glue, count_glue(s, clause.literals, clause.size))
        renew_grace(clause)


cdef inline uint32_t count_glue(State *s, Literal *literals, uint32_t size) noexcept nogil:
    """Levels of assumptions do not count: they say nothing of the clause's worth."""
    cdef uint32_t at, level, glue = 0
    s.stamp += 1
    for at in range(size):
        level = level_of(s, literals[at])
        glue += level > QUERY_LEVEL and s.levels[level].stamp != s.stamp
        s.levels[level].stamp = s.stamp
    return glue


cdef inline int assert_learnt_clause(State *s, uint32_t glue) except -1 nogil:
    cdef Literal *literals = s.clause.items
    cdef uint32_t at, latest = 1
    cdef ClauseRef ref
    if s.clause.size == 1:
        backtrack(s, ROOT_LEVEL)
        assign(s, literals[0], 0, 0)
        return 0
    for at in range(2, s.clause.size):
        if level_of(s, literals[at]) > level_of(s, literals[latest]):
            latest = at
    literals[1], literals[latest] = literals[latest], literals[1]
    backtrack(s, level_of(s, literals[1]))
    ref = store_clause(s, True, glue)
    watch_clause(s, ref)
    assign(s, literals[0], ref, literals[1] if s.clause.size == 2 else 0)
    return 0
