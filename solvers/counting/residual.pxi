# The residual formula under a partial assignment, and its independent components.
#
# A component on the stack is its header, its variables, and then its open clauses of three or more
# literals, each twice its number plus 1 if it has lost a literal. Both lists ascend. Its variables
# and its shortened clauses fix all the rest, so they are the key to the cache.

cdef enum:
    NUM_VARIABLES = 0
    NUM_CLAUSES = 1
    BRANCH = 2
    HEADER = 3
    DEPTH_WEIGHT = 16  # open clauses that make up for one level of the decomposition


cdef struct Residual:
    Table table
    Clock clock
    const int32_t *roles
    const int32_t *depths
    Literal *partners  # by occurrence: the other literal, if the clause has just two
    int8_t *values  # by literal
    Literal *trail
    uint32_t assigned
    Vector stack
    uint64_t epoch
    uint64_t *variable_epochs
    uint64_t *clause_epochs
    # By variable and by clause: where the component that has it begins, or 0.
    uint32_t *variable_owners
    uint32_t *clause_owners
    uint8_t *is_shortened
    uint32_t *degrees
    Vector reached, opened
    bint has_hidden


cdef int set_up(Residual *r, Pool *pool, formula) except -1:
    cdef Table *table = &r.table
    cdef uint32_t size = formula.num_vars + 1, clauses = len(formula), at, start
    cdef Literal literal
    literals = formula.literals
    build_table(table, pool, &r.clock, read_int32(literals), len(literals), size - 1, clauses)
    r.partners = <Literal *>take(pool, len(literals), sizeof(Literal))
    r.values = <int8_t *>take(pool, 2 * size, sizeof(int8_t))
    r.trail = <Literal *>take(pool, size, sizeof(Literal))
    r.variable_epochs = <uint64_t *>take(pool, size, sizeof(uint64_t))
    r.clause_epochs = <uint64_t *>take(pool, clauses, sizeof(uint64_t))
    r.variable_owners = <uint32_t *>take(pool, size, sizeof(uint32_t))
    r.clause_owners = <uint32_t *>take(pool, clauses, sizeof(uint32_t))
    r.is_shortened = <uint8_t *>take(pool, clauses, sizeof(uint8_t))
    r.degrees = <uint32_t *>take(pool, size, sizeof(uint32_t))
    r.reached.items = <uint32_t *>take(pool, size, sizeof(uint32_t))
    r.opened.items = <uint32_t *>take(pool, clauses, sizeof(uint32_t))
    for literal in range(2, 2 * size):
        for at in range(table.first[literal], table.first[literal + 1]):
            start = table.starts[table.occurrences[at]]
            if table.starts[table.occurrences[at] + 1] == start + 2:
                r.partners[at] = table.literals[start] ^ table.literals[start + 1] ^ literal
    for at in range(<uint32_t>HEADER):
        push(&r.stack, 0)
    for at in range(1, size):
        push(&r.stack, at)
    for at in range(table.num_clauses):
        if table.starts[at + 1] - table.starts[at] > 2:
            push(&r.stack, 2 * at)
        elif table.starts[at + 1] - table.starts[at] == 1:
            literal = table.literals[table.starts[at]]
            if not r.values[literal]:
                assume(r, literal)
    r.stack.items[NUM_VARIABLES] = size - 1
    r.stack.items[NUM_CLAUSES] = r.stack.size - HEADER - (size - 1)
    return 0


cdef inline uint32_t length_of(const uint32_t *component) noexcept:
    return HEADER + component[NUM_VARIABLES] + component[NUM_CLAUSES]


cdef inline void assign(Residual *r, Literal literal) noexcept:
    r.values[literal], r.values[negate(literal)] = 1, -1
    r.trail[r.assigned] = literal
    r.assigned += 1


cdef inline void backtrack(Residual *r, uint32_t assigned) noexcept:
    while r.assigned > assigned:
        r.assigned -= 1
        r.values[r.trail[r.assigned]] = r.values[negate(r.trail[r.assigned])] = 0


cdef bint assume(Residual *r, Literal literal) noexcept:
    """Assigns it and propagates units. False on a conflict."""
    cdef uint32_t head = r.assigned, at
    cdef Literal false, implied
    assign(r, literal)
    while head < r.assigned:
        false, head = negate(r.trail[head]), head + 1
        for at in range(r.table.first[false], r.table.first[false + 1]):
            r.clock.ticks += 1
            implied = r.partners[at] or unit_literal(r, r.table.occurrences[at])
            if r.values[implied] < 0:
                return False
            if implied and not r.values[implied]:
                assign(r, implied)
    return True


cdef inline Literal unit_literal(Residual *r, uint32_t clause) noexcept:
    """The only literal that is not false, a false one if all are, or else 0."""
    cdef Literal literal, found = 0
    cdef uint32_t at
    for at in range(r.table.starts[clause], r.table.starts[clause + 1]):
        literal = r.table.literals[at]
        if r.values[literal] >= 0:
            if found or r.values[literal]:
                return 0
            found = literal
    return found or r.table.literals[r.table.starts[clause]]


cdef int split(Residual *r, size_t whole, Vector *factors, uint32_t first_free) except -1:
    """Puts the parts of a component on the stack, and its free variables among the factors."""
    cdef uint32_t num_vars = r.stack.items[whole + NUM_VARIABLES], at, owner, variable, clause
    cdef uint32_t *part
    r.epoch += 1
    for at in range(num_vars):
        variable = r.stack.items[whole + HEADER + at]
        if r.values[2 * variable]:
            continue
        if r.variable_epochs[variable] != r.epoch:
            explore(r, variable)
            if r.reached.size == 1 and r.roles[variable] in (SHOWN, SUMMED):
                push(factors, first_free + variable)
            make_room(r)
        owner = r.variable_owners[variable]
        if owner:
            part = r.stack.items + owner
            part[HEADER + part[NUM_VARIABLES]] = variable
            part[NUM_VARIABLES] += 1
    for at in range(r.stack.items[whole + NUM_CLAUSES]):
        clause = r.stack.items[whole + HEADER + num_vars + at] >> 1
        if r.clause_epochs[clause] == r.epoch and r.clause_owners[clause]:
            part = r.stack.items + r.clause_owners[clause]
            part[length_of(part)] = 2 * clause + r.is_shortened[clause]
            part[NUM_CLAUSES] += 1
    r.clock.ticks += length_of(r.stack.items + whole)
    return 0


cdef int make_room(Residual *r) except -1:
    """For what was just explored, unless there is nothing in it to branch on."""
    cdef Variable best = best_variable(r) if r.reached.size > 1 else 0
    cdef uint32_t owner = r.stack.size if best else 0, at
    for at in range(r.reached.size):
        r.variable_owners[r.reached.items[at]] = owner
    for at in range(r.opened.size):
        r.clause_owners[r.opened.items[at]] = owner
    if best:
        reserve(&r.stack, r.stack.size + HEADER + r.reached.size + r.opened.size)
        r.stack.size += HEADER + r.reached.size + r.opened.size
        r.stack.items[owner + NUM_VARIABLES] = r.stack.items[owner + NUM_CLAUSES] = 0
        r.stack.items[owner + BRANCH] = best
    return 0


cdef void explore(Residual *r, Variable variable) noexcept:
    """Collects the component of an unassigned variable."""
    cdef uint32_t head = 0, at, start, end
    cdef Literal other
    r.reached.size = r.opened.size = 0
    reach(r, variable)
    while head < r.reached.size:
        variable, head = r.reached.items[head], head + 1
        start, end = r.table.first[2 * variable], r.table.first[2 * variable + 2]
        r.clock.ticks += 1 + (end - start) // 2
        for at in range(start, end):
            other = r.partners[at]
            if not other:
                if r.clause_epochs[r.table.occurrences[at]] != r.epoch:
                    explore_clause(r, r.table.occurrences[at])
            elif not r.values[other]:
                reach(r, variable_of(other))
                r.degrees[variable] += 1


cdef inline void explore_clause(Residual *r, uint32_t clause) noexcept:
    cdef uint32_t start = r.table.starts[clause], end = r.table.starts[clause + 1], at
    cdef Literal literal
    r.clause_epochs[clause], r.clause_owners[clause], r.is_shortened[clause] = r.epoch, 0, False
    for at in range(start, end):
        if r.values[r.table.literals[at]] > 0:
            return
    for at in range(start, end):
        literal = r.table.literals[at]
        if r.values[literal]:
            r.is_shortened[clause] = True
        else:
            reach(r, variable_of(literal))
            r.degrees[variable_of(literal)] += 1
    r.opened.items[r.opened.size] = clause
    r.opened.size += 1


cdef inline void reach(Residual *r, Variable variable) noexcept:
    if r.variable_epochs[variable] != r.epoch:
        r.variable_epochs[variable], r.degrees[variable] = r.epoch, 0
        r.reached.items[r.reached.size] = variable
        r.reached.size += 1


cdef Variable best_variable(Residual *r) noexcept:
    """Shallow in the decomposition and in many open clauses. 0 if the component is just true."""
    cdef Variable variable, best = 0
    cdef int64_t score, best_score = 0
    cdef uint32_t at
    cdef bint is_needed = not r.has_hidden
    for at in range(r.reached.size):
        variable = r.reached.items[at]
        is_needed |= r.roles[variable] in (SHOWN, SUMMED)
        score = r.degrees[variable] - <int64_t>DEPTH_WEIGHT * r.depths[variable]
        if r.roles[variable] == SUMMED:
            score -= <int64_t>1 << 40
        if r.roles[variable] != HIDDEN and (not best or score > best_score):
            best, best_score = variable, score
    return best if is_needed else 0
