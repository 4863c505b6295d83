# Allocates and frees the solver's arrays, and adds and releases variables.

from libc.stdint cimport int8_t, uint8_t, uint32_t
from libc.stdlib cimport free

from solvers.cdcl.arena cimport GARBAGE, clause_at, delete_clause, first_clause, next_clause
from solvers.cdcl.collect cimport apply_facts, collect_garbage
from solvers.cdcl.marks cimport SEEN, clear_marks, mark
from solvers.cdcl.reuse.pool cimport enlarge_pool
from solvers.cdcl.search.vsids cimport enqueue
from solvers.cdcl.state cimport QUERY_LEVEL, Assignment, Clause, ClauseRef, Level, State, WatchList
from solvers.cdcl.sums.store cimport delete_marked_sums, enlarge_sums, free_sums
from solvers.native.prng cimport random_below
from solvers.native.clock cimport consult_budget
from solvers.native.literals cimport Literal, Variable, negate, variable_of
from solvers.native.memory cimport enlarge, free_pool, reserve

cdef enum:
    VARIABLES_PER_POLL = 131072


cdef inline int add_variables(State *s, uint32_t num_vars) except -1 nogil:
    cdef uint32_t count, needed = num_vars + QUERY_LEVEL + 1
    if needed > s.capacity:
        # Room that is not used costs nothing at first, and spares a copy for the next few.
        enlarge_arrays(s, max(needed + needed // 16, s.capacity + s.capacity // 2))
    while s.num_vars < num_vars:
        count = min(num_vars - s.num_vars, <uint32_t>VARIABLES_PER_POLL)
        enqueue_new_variables(s, s.num_vars + 1, count)
        s.num_vars += count
        if s.num_vars < num_vars:
            consult_budget(&s.clock)
    return 0


cdef inline void enqueue_new_variables(State *s, Variable first, uint32_t count) noexcept nogil:
    """The order among equal scores comes from the variables' numbers, or from the seed."""
    cdef Variable *order = s.clause.items
    cdef uint32_t at, index
    for at in range(count):
        index = random_below(&s.random, at + 1) if s.shuffle else at
        order[at] = order[index]
        order[index] = first + at
    for at in range(count):
        enqueue(&s.heap, order[at])


cdef inline int enlarge_arrays(State *s, size_t capacity) except -1 nogil:
    cdef size_t old = s.capacity
    enlarge(&s.watches, 2 * old, 2 * capacity, sizeof(WatchList))
    enlarge(&s.values, 2 * old, 2 * capacity, sizeof(int8_t))
    enlarge(&s.assignments, old, capacity, sizeof(Assignment))
    enlarge(&s.trail, old, capacity, sizeof(Literal))
    enlarge(&s.levels, old, capacity, sizeof(Level))
    enlarge(&s.heap.scores, old, capacity, sizeof(double))
    enlarge(&s.heap.variables, old, capacity, sizeof(Variable))
    enlarge(&s.heap.indices, old, capacity, sizeof(uint32_t))
    enlarge(&s.phases.saved, old, capacity, sizeof(uint8_t))
    enlarge(&s.phases.target, old, capacity, sizeof(int8_t))
    enlarge(&s.phases.best, old, capacity, sizeof(int8_t))
    enlarge(&s.elimination.tried, old, capacity, sizeof(uint8_t))
    enlarge(&s.marks, old, capacity, sizeof(uint8_t))
    reserve(&s.marked, capacity)
    reserve(&s.clause, capacity)
    if s.pool.is_kept:
        enlarge_pool(&s.pool, old, capacity)
        enlarge(&s.repair.occurrences, 2 * old, 2 * capacity, sizeof(WatchList))
    if s.sums.occurrences != NULL:
        enlarge_sums(&s.sums, old, capacity)
    s.capacity = capacity
    return 0


cdef inline void free_arrays(State *s) noexcept nogil:
    free(s.watches)
    free(s.values)
    free(s.assignments)
    free(s.trail)
    free(s.levels)
    free(s.heap.scores)
    free(s.heap.variables)
    free(s.heap.indices)
    free(s.phases.saved)
    free(s.phases.target)
    free(s.phases.best)
    free(s.elimination.tried)
    free(s.elimination.removed.items)
    free(s.elimination.merged.items)
    free_pool(&s.elimination.pool)
    free(s.pool.columns)
    free(s.pool.rows)
    free(s.repair.occurrences)
    free(s.repair.falsified.items)
    free(s.repair.cursors.items)
    free(s.sorting.items)
    free(s.tally.items)
    free(s.candidates.items)
    free(s.marks)
    free(s.proof.text)
    free(s.marked.items)
    free(s.clause.items)
    free(s.scratch.items)
    free(s.context.items)
    free(s.query.items)
    free(s.arena.items)
    free_sums(&s.sums)
    free_pool(&s.store.slabs)
    free_pool(&s.walk.pool)


cdef inline int forget_variables(State *s) except -1 nogil:
    """Make the variables in `s.scratch` free for reuse. Call at the root, after propagation.

    What was learnt about other variables stays. That is sound when every model of the other
    clauses extends to these variables, as it does for definitions and for switched-off clauses.
    """
    cdef size_t at
    cdef ClauseRef ref
    apply_facts(s)
    for at in range(s.scratch.size):
        mark(s, s.scratch.items[at], SEEN)
    ref = first_clause(s)
    while ref:
        if not clause_at(s, ref).flags & GARBAGE and has_marked(s, clause_at(s, ref)):
            delete_clause(s, clause_at(s, ref))
        ref = next_clause(s, ref)
    drop_marked_facts(s)
    delete_marked_sums(s)
    clear_marks(s)
    return collect_garbage(s, 1)


cdef inline bint has_marked(State *s, Clause *clause) noexcept nogil:
    cdef Literal *literals = clause.literals
    cdef uint32_t at
    for at in range(clause.size):
        if s.marks[variable_of(literals[at])]:
            return True
    return False


cdef inline void drop_marked_facts(State *s) noexcept nogil:
    cdef uint32_t position, kept = 0
    cdef Literal literal
    for position in range(s.trail_size):
        literal = s.trail[position]
        if s.marks[variable_of(literal)]:
            s.values[literal] = s.values[negate(literal)] = 0
            enqueue(&s.heap, variable_of(literal))
        else:
            s.trail[kept] = literal
            s.assignments[variable_of(literal)].position = kept
            kept += 1
    s.trail_size = s.propagated = s.schedule.facts_when_swept = kept
    s.repair.facts_agreed = 0
