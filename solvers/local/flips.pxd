# A full assignment and what each flip would do to it. A flip touches only the clauses of its
# variable. Empty clauses are never listed as false, since no flip could help them.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from solvers.native.clock cimport Clock, poll
from solvers.native.literals cimport Literal, Variable, literal_of, negate, variable_of
from solvers.native.memory cimport Pool, take
from solvers.native.table cimport Table


cdef struct Support:
    uint32_t count  # true literals in the clause
    Variable parity  # the xor of their variables, which is the critical variable when count is 1


cdef struct Set:
    uint32_t *members
    uint32_t *indices
    uint32_t size


cdef struct Walk:
    Table table
    Pool pool
    Clock clock
    uint64_t random
    int64_t flips

    uint8_t *values  # by variable
    Support *supports
    Set false_clauses
    int32_t *breaks  # by variable: the clauses that only it makes true
    uint32_t *changed  # scratch: clauses that one flip turns

    # Kept only for the rules that need them.
    bint counts_makes
    int32_t *makes  # by variable: the false clauses that it is in
    Set candidates  # the variables of the false clauses


cdef inline int allocate_walk(Walk *w) except -1 nogil:
    cdef size_t variables = w.table.num_vars + 1, clauses = w.table.num_clauses + 1
    w.values = <uint8_t *>take(&w.pool, variables, sizeof(uint8_t))
    w.supports = <Support *>take(&w.pool, clauses, sizeof(Support))
    w.breaks = <int32_t *>take(&w.pool, variables, sizeof(int32_t))
    w.makes = <int32_t *>take(&w.pool, variables, sizeof(int32_t))
    w.changed = <uint32_t *>take(&w.pool, clauses, sizeof(uint32_t))
    allocate_set(&w.false_clauses, &w.pool, clauses)
    return allocate_set(&w.candidates, &w.pool, variables)


cdef inline int allocate_set(Set *group, Pool *pool, size_t capacity) except -1 nogil:
    group.members = <uint32_t *>take(pool, capacity, sizeof(uint32_t))
    group.indices = <uint32_t *>take(pool, capacity, sizeof(uint32_t))
    return 0


cdef inline void insert(Set *group, uint32_t member) noexcept nogil:
    group.members[group.size] = member
    group.indices[member] = group.size
    group.size += 1


cdef inline void remove(Set *group, uint32_t member) noexcept nogil:
    group.size -= 1
    cdef uint32_t last = group.members[group.size], index = group.indices[member]
    group.members[index] = last
    group.indices[last] = index


cdef inline int recount(Walk *w) except -1 nogil:
    """Recompute all counters from `values`."""
    cdef Table *table = &w.table
    cdef uint32_t clause, at, is_true
    cdef Variable variable
    cdef Support support
    w.false_clauses.size = w.candidates.size = 0
    for variable in range(table.num_vars + 1):
        w.breaks[variable] = w.makes[variable] = 0
    w.clock.ticks += 1 + table.num_vars // 8
    for clause in range(table.num_clauses):
        support = Support(0, 0)
        for at in range(table.starts[clause], table.starts[clause + 1]):
            variable = variable_of(table.literals[at])
            is_true = w.values[variable] ^ (table.literals[at] & 1)
            support.count += is_true
            support.parity ^= variable * is_true
        w.supports[clause] = support
        if support.count == 1:
            w.breaks[support.parity] += 1
        elif support.count == 0 and table.starts[clause] < table.starts[clause + 1]:
            turn_false(w, clause)
        w.clock.ticks += table.starts[clause + 1] - table.starts[clause]
        poll(&w.clock)
    return 0


cdef inline void flip(Walk *w, Variable variable) noexcept nogil:
    # The two loops have no branch that depends on the data: mispredictions would cost more than
    # all the rest. Variable 0 takes the updates that do not apply.
    cdef Literal gained = literal_of(variable, not w.values[variable]), lost = negate(gained)
    cdef uint32_t *first = w.table.first
    cdef uint32_t *occurrences = w.table.occurrences
    cdef uint32_t *changed = w.changed
    cdef Support *supports = w.supports
    cdef int32_t *breaks = w.breaks
    cdef uint32_t at, clause, made = 0, turned
    cdef Support support
    w.values[variable] ^= 1
    for at in range(first[gained], first[gained + 1]):
        clause = occurrences[at]
        support = supports[clause]
        supports[clause] = Support(support.count + 1, support.parity ^ variable)
        breaks[support.parity & -<uint32_t>(support.count == 1)] -= 1
        changed[made] = clause
        made += support.count == 0
    turned = made
    for at in range(first[lost], first[lost + 1]):
        clause = occurrences[at]
        support = Support(supports[clause].count - 1, supports[clause].parity ^ variable)
        supports[clause] = support
        breaks[support.parity & -<uint32_t>(support.count == 1)] += 1
        changed[turned] = clause
        turned += support.count == 0
    breaks[0] = 0
    breaks[variable] = made
    for at in range(made):
        turn_true(w, changed[at])
    for at in range(made, turned):
        turn_false(w, changed[at])
    w.clock.ticks += 2 + (first[(gained | 1) + 1] - first[gained & ~1U]) // 2


cdef inline void turn_false(Walk *w, uint32_t clause) noexcept nogil:
    insert(&w.false_clauses, clause)
    if w.counts_makes:
        add_to_makes(w, clause, 1)


cdef inline void turn_true(Walk *w, uint32_t clause) noexcept nogil:
    remove(&w.false_clauses, clause)
    if w.counts_makes:
        add_to_makes(w, clause, -1)


cdef inline void add_to_makes(Walk *w, uint32_t clause, int32_t change) noexcept nogil:
    cdef uint32_t at
    cdef Variable variable
    for at in range(w.table.starts[clause], w.table.starts[clause + 1]):
        variable = variable_of(w.table.literals[at])
        if not w.makes[variable]:
            insert(&w.candidates, variable)
        w.makes[variable] += change
        if not w.makes[variable]:
            remove(&w.candidates, variable)
    w.clock.ticks += w.table.starts[clause + 1] - w.table.starts[clause]
