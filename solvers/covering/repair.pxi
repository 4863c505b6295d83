# Model repair: change a row as little as possible so that it holds a tuple.
# A partial assignment has a byte for each literal. Propagation uses occurrence lists and no
# watches, so that one set of clauses serves any number of partial assignments.

@cython.final
cdef class Repairer:
    cdef object problem, arrays
    cdef const int32_t *clauses
    cdef const int32_t *occurrences  # where each clause with the literal starts
    cdef const int32_t *starts  # of each literal's occurrences
    cdef Literal *trail
    cdef size_t size  # of the trail
    cdef size_t width  # of a row
    cdef size_t symbols  # the variables from 1 to this one make up the tuples
    cdef uint8_t *facts  # a partial assignment that every model extends
    cdef uint64_t random
    cdef Clock clock
    cdef object budget

    def __init__(self, problem, uint64_t seed, budget):
        self.problem, self.random, self.budget = problem, seed, budget
        self.width, self.symbols = problem.width, problem.symbols
        start_clock(&self.clock, <PyObject *>budget)
        occurrences, starts = problem.occurrences()
        trail, facts = np.zeros(self.width + 1, np.int32), np.zeros(2 * self.width, np.uint8)
        self.arrays = occurrences, starts, trail, facts
        self.clauses = read_int32(problem.clauses)
        self.occurrences, self.starts = read_int32(occurrences), read_int32(starts)
        self.trail, self.facts = <Literal *>read_int32(trail), write_uint8(facts)
        self.facts[0] = True
        for unit in problem.units():
            self.learn(unit)

    @property
    def ticks(self):
        return self.clock.ticks

    cdef void learn(self, Literal fact) noexcept:
        self.assume(self.facts, fact)
        self.size = 0

    cdef void undo(self, uint8_t *fixed, size_t size) noexcept:
        while self.size > size:
            self.size -= 1
            fixed[self.trail[self.size]] = False

    cdef bint assume_all(self, uint8_t *fixed, Tuple wanted) noexcept:
        return (self.assume(fixed, wanted.a) and self.assume(fixed, wanted.b)
                and self.assume(fixed, wanted.c))

    cdef bint assume(self, uint8_t *fixed, Literal literal) noexcept:
        """Unit propagation. False on a conflict, after which the caller must undo."""
        if fixed[literal] or fixed[negate(literal)]:
            return fixed[literal]
        cdef size_t head = self.size
        cdef int32_t at
        cdef Literal falsified, free
        cdef const int32_t *other
        fixed[literal], self.trail[head] = True, literal
        self.size += 1
        while head < self.size:
            falsified = negate(self.trail[head])
            head += 1
            self.clock.ticks += 4 + 4 * (self.starts[falsified + 1] - self.starts[falsified])
            for at in range(self.starts[falsified], self.starts[falsified + 1]):
                other, free = self.clauses + self.occurrences[at], 0
                while other[0]:
                    if not fixed[negate(other[0])]:
                        if free or fixed[other[0]]:
                            break
                        free = other[0]
                    other += 1
                else:
                    if not free:
                        return False
                    fixed[free], self.trail[self.size] = True, free
                    self.size += 1
        return True

    cdef bint repair(self, uint8_t *fixed, const uint8_t *row, const int64_t *costs) noexcept:
        """Extend the trail until the row, overridden by it, is a model. It does not backtrack,
        so it may fail though there is one. Only a clause that lost a true literal can be false."""
        cdef size_t head = 0, before
        cdef int32_t at
        cdef Literal lost, choice
        while head < self.size:
            lost = negate(self.trail[head])
            head += 1
            if not holds(row, lost):
                continue
            self.clock.ticks += 4 * (self.starts[lost + 1] - self.starts[lost])
            for at in range(self.starts[lost], self.starts[lost + 1]):
                while True:
                    choice = self.cheapest(self.clauses + self.occurrences[at], fixed, row, costs)
                    before = self.size
                    if not choice or self.assume(fixed, choice):
                        break
                    self.undo(fixed, before)
                    if not self.assume(fixed, negate(choice)):
                        return False
        return True

    cdef inline Literal cheapest(self, const int32_t *clause, const uint8_t *fixed,
                                 const uint8_t *row, const int64_t *costs) noexcept:
        """The free literal to flip in a false clause, or 0 if the clause is true."""
        cdef const int32_t *other = clause
        cdef Literal best = 0
        cdef int64_t cost, least = 0
        while other[0]:
            if fixed[other[0]] or (holds(row, other[0]) and not fixed[negate(other[0])]):
                return 0
            other += 1
        while clause[0]:
            if not fixed[negate(clause[0])]:
                cost = random_below(&self.random, 256)
                if costs != NULL and variable_of(clause[0]) <= self.symbols:
                    cost += 256 * costs[variable_of(clause[0])]
                if not best or cost < least:
                    best, least = clause[0], cost
            clause += 1
        return best

    cdef void write_trail(self, uint8_t *row) noexcept:
        cdef size_t at
        for at in range(self.size):
            row[variable_of(self.trail[at])] = not self.trail[at] & 1

    cdef bint find_model(self, Tuple wanted, const uint8_t *near, uint8_t *found) except -1:
        """A model with the tuple, if there is one: by repair, and else by the SAT solver."""
        cdef bint may_exist = self.assume_all(self.facts, wanted)
        cdef bint is_repaired = may_exist and self.repair(self.facts, near, NULL)
        if is_repaired:
            memcpy(found, near, self.width)
            self.write_trail(found)
        self.undo(self.facts, 0)
        if is_repaired or not may_exist:
            return is_repaired
        self.clock.ticks += 20000 + 50 * self.width
        phases = np.frombuffer((<const char *>near)[:self.width], np.uint8)
        model = self.problem.solve((wanted.a, wanted.b, wanted.c), phases, self.budget)
        if model is not None:
            memcpy(found, write_uint8(model), self.width)
        return model is not None
