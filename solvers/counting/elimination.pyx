"""Existential quantification of variables by resolution, with unit propagation to keep it small.

Three steps keep the projection on the other variables: bounded variable elimination (Eén and
Biere, 2005), vivification (Piette, Hamadi and Saïs, 2008), and the removal of clauses that are
resolution asymmetric tautologies on a quantified literal (Järvisalo, Heule and Biere, 2012).

All three ask one question: assume that a clause is false, and propagate through the active
clauses. Propagation may stop early or miss a unit, which only leaves more clauses and literals.
"""

from array import array

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, int64_t, uint32_t
from libc.stdlib cimport free

from solvers.native.buffers cimport read_int32
from solvers.native.clock cimport Clock, poll, start_clock
from solvers.native.literals cimport Literal, from_dimacs, negate, to_dimacs
from solvers.native.memory cimport Pool, Vector, free_pool, push, take

cdef enum:
    MOST_RESOLUTIONS = 10000
    LONGEST_RESOLVENT = 24
    LONGEST_ROTATED = 8  # vivification tries each literal of such a clause as the last


@cython.final
cdef class Eliminator:
    """The clauses have a model, and none has a variable twice.

    `reach` is how many clauses the propagation of one assumption may visit. Every step stops once
    `ticks` has passed `most_ticks`.
    """

    cdef public int64_t reach, most_ticks
    cdef Clock clock
    cdef Pool pool
    cdef object budget
    cdef uint32_t num_literals, assigned
    cdef Vector literals, starts, sizes  # a clause of size 0 is not active
    cdef Vector *occurrences  # by literal; they may list clauses that are not active
    cdef Vector kept  # the literals whose negations are assumed
    cdef Vector saved_sizes
    cdef int8_t *values
    cdef Literal *trail

    def __cinit__(self, clauses, uint32_t num_vars, budget):
        cdef const int32_t *flat = read_int32(clauses)
        cdef Py_ssize_t at
        self.budget = budget
        start_clock(&self.clock, <PyObject *>budget)
        self.occurrences = <Vector *>take(&self.pool, 2 * num_vars + 2, sizeof(Vector))
        self.num_literals = 2 * num_vars + 2
        self.values = <int8_t *>take(&self.pool, self.num_literals, sizeof(int8_t))
        self.trail = <Literal *>take(&self.pool, num_vars + 1, sizeof(Literal))
        for at in range(len(clauses)):
            if flat[at]:
                push(&self.kept, self.checked(flat[at]))
            else:
                self.add_kept()
                self.kept.size = 0
                poll(&self.clock)

    def __dealloc__(self):
        cdef Literal literal
        for literal in range(self.num_literals):
            free(self.occurrences[literal].items)
        free(self.literals.items)
        free(self.starts.items)
        free(self.sizes.items)
        free(self.kept.items)
        free(self.saved_sizes.items)
        free_pool(&self.pool)

    @property
    def ticks(self):
        return self.clock.ticks

    def clauses(self):
        """Each is closed by 0."""
        cdef uint32_t clause, at
        flat = array("i")
        for clause in range(self.sizes.size):
            if self.sizes.items[clause]:
                for at in range(self.sizes.items[clause]):
                    flat.append(to_dimacs(self.literal(clause, at)))
                flat.append(0)
                self.clock.ticks += 20 * self.sizes.items[clause]
                poll(&self.clock)
        return flat

    def eliminate(self, variables, uint32_t growth):
        """Try each variable once, the cheapest first. Returns how many are gone.

        Each may add `growth` more clauses than it removes.
        """
        cdef uint32_t gone = 0
        costs = [(self.resolutions(self.checked(each)), each) for each in variables]
        for _, variable in sorted(costs):
            if self.has_time():
                gone += self.resolve_away(from_dimacs(variable), growth)
        return gone

    def vivify(self):
        """Shorten clauses, and remove those that the others imply. The newest come first."""
        cdef uint32_t clause, at, size
        for clause in reversed(range(self.sizes.size)):
            size = self.sizes.items[clause]
            if size and self.has_time():
                for at in range(size if size <= LONGEST_ROTATED else 1):
                    if self.simplify_clause(clause, at):
                        break

    def remove_blocked(self, variables):
        """Remove each clause that a flip of one of these variables can always satisfy."""
        cdef Literal literal, pivot
        cdef uint32_t at
        for variable in variables:
            literal = self.checked(variable)
            if self.resolutions(literal) <= MOST_RESOLUTIONS:
                for pivot in (literal, negate(literal)):
                    for at in range(self.occurrences[pivot].size):
                        if self.has_time():
                            self.remove_if_blocked(self.occurrences[pivot].items[at], pivot)

    cdef bint resolve_away(self, Literal pivot, uint32_t growth) except -1:
        cdef Vector *positive = &self.occurrences[pivot]
        cdef Vector *negative = &self.occurrences[negate(pivot)]
        cdef uint32_t first = self.sizes.size, at, clause
        if self.resolutions(pivot) > MOST_RESOLUTIONS or not positive.size + negative.size:
            return False
        self.saved_sizes.size = 0
        for at in range(positive.size + negative.size):
            clause = self.clause_with(pivot, at)
            push(&self.saved_sizes, self.sizes.items[clause])
            self.sizes.items[clause] = 0
        if self.add_resolvents(pivot, first + positive.size + negative.size + growth):
            return True
        while self.sizes.size > first:
            self.remove_newest()
        for at in range(positive.size + negative.size):
            self.sizes.items[self.clause_with(pivot, at)] = self.saved_sizes.items[at]
        return False

    cdef bint add_resolvents(self, Literal pivot, size_t most_clauses) except -1:
        """Those that the active clauses do not imply. False if they are too many or too long."""
        cdef uint32_t count = self.occurrences[pivot].size, one, other, assigned, kept
        cdef uint32_t *sizes = self.saved_sizes.items
        for one in range(count):
            if self.falsify(self.clause_with(pivot, one), sizes[one], 0, pivot):
                assigned, kept = self.assigned, self.kept.size
                for other in range(count, self.saved_sizes.size):
                    if self.falsify(self.clause_with(pivot, other), sizes[other], 0, negate(pivot)):
                        if self.sizes.size >= most_clauses or self.kept.size > LONGEST_RESOLVENT:
                            self.backtrack(0, 0)
                            return False
                        self.add_kept()
                    self.backtrack(assigned, kept)
            self.backtrack(0, 0)
            poll(&self.clock)
        return True

    cdef bint simplify_clause(self, uint32_t clause, uint32_t first) except -1:
        """Assume its literals false, from the one at `first` on. True if it is replaced or gone."""
        cdef uint32_t size = self.sizes.items[clause]
        self.sizes.items[clause] = 0
        if self.falsify(clause, size, first, 0):
            if self.kept.size < size:
                self.add_kept()
            else:
                self.sizes.items[clause] = size
        self.backtrack(0, 0)
        return not self.sizes.items[clause]

    cdef int remove_if_blocked(self, uint32_t clause, Literal pivot) except -1:
        cdef Vector *partners = &self.occurrences[negate(pivot)]
        cdef uint32_t size = self.sizes.items[clause], at, other, assigned, kept
        self.sizes.items[clause] = 0
        if self.falsify(clause, size, 0, pivot):
            assigned, kept = self.assigned, self.kept.size
            for at in range(partners.size):
                other = partners.items[at]
                if self.sizes.items[other] and self.falsify(
                        other, self.sizes.items[other], 0, negate(pivot)):
                    self.sizes.items[clause] = size
                    break
                self.backtrack(assigned, kept)
        self.backtrack(0, 0)
        return 0

    cdef bint falsify(self, uint32_t clause, uint32_t size, uint32_t first,
                      Literal skipped) except -1:
        """Assume each literal false, and keep those that were not so already. False on conflict."""
        cdef uint32_t at
        cdef Literal literal
        self.clock.ticks += size
        for at in range(size):
            literal = self.literal(clause, at)
            if literal != skipped and self.values[literal] > 0:
                return False
        for at in range(size):
            literal = self.literal(clause, (first + at) % size)
            if literal != skipped and self.values[literal] >= 0:
                if self.values[literal] or not self.propagate(negate(literal)):
                    return False
                push(&self.kept, literal)
        return True

    cdef bint propagate(self, Literal assumed) noexcept:
        cdef uint32_t head = self.assigned, at
        cdef int64_t last_tick = self.clock.ticks + self.reach
        cdef Vector *watching
        cdef Literal unit
        self.assign(assumed)
        while head < self.assigned:
            watching, head = &self.occurrences[negate(self.trail[head])], head + 1
            if self.clock.ticks + <int64_t>watching.size > last_tick:
                continue
            self.clock.ticks += watching.size
            for at in range(watching.size):
                unit = self.unit_literal(watching.items[at])
                if self.values[unit] < 0:
                    return False
                if unit:
                    self.assign(unit)
        return True

    cdef inline Literal unit_literal(self, uint32_t clause) noexcept:
        """The only literal that is not false if it is open, a false one if all are, or else 0."""
        cdef Literal *literals = self.literals.items + self.starts.items[clause]
        cdef uint32_t size = self.sizes.items[clause], at
        cdef Literal found = 0
        for at in range(size):
            if self.values[literals[at]] >= 0:
                if found or self.values[literals[at]]:
                    return 0
                found = literals[at]
        return found if found or not size else literals[0]

    cdef inline void assign(self, Literal literal) noexcept:
        self.values[literal], self.values[negate(literal)] = 1, -1
        self.trail[self.assigned] = literal
        self.assigned += 1

    cdef inline void backtrack(self, uint32_t assigned, uint32_t kept) noexcept:
        cdef Literal literal
        self.kept.size = kept
        while self.assigned > assigned:
            self.assigned -= 1
            literal = self.trail[self.assigned]
            self.values[literal] = self.values[negate(literal)] = 0

    cdef int add_kept(self) except -1:
        cdef uint32_t at
        for at in range(self.kept.size):
            push(&self.occurrences[self.kept.items[at]], self.sizes.size)
            push(&self.literals, self.kept.items[at])
        push(&self.starts, self.literals.size - self.kept.size)
        self.clock.ticks += self.kept.size
        return push(&self.sizes, self.kept.size)

    cdef void remove_newest(self) noexcept:
        self.sizes.size -= 1
        self.starts.size -= 1
        while self.literals.size > self.starts.items[self.starts.size]:
            self.literals.size -= 1
            self.occurrences[self.literals.items[self.literals.size]].size -= 1

    cdef int64_t resolutions(self, Literal literal) noexcept:
        """Leaves only active clauses in the two lists of the variable."""
        return self.compact(literal) * self.compact(negate(literal))

    cdef int64_t compact(self, Literal literal) noexcept:
        cdef Vector *clauses = &self.occurrences[literal]
        cdef uint32_t size = clauses.size, at
        clauses.size = 0
        self.clock.ticks += 10 + size
        for at in range(size):
            if self.sizes.items[clauses.items[at]]:
                clauses.items[clauses.size] = clauses.items[at]
                clauses.size += 1
        return clauses.size

    cdef inline uint32_t clause_with(self, Literal pivot, uint32_t at) noexcept:
        """The clauses of the pivot come first, and then those of its negation."""
        cdef Vector *positive = &self.occurrences[pivot]
        if at < positive.size:
            return positive.items[at]
        return self.occurrences[negate(pivot)].items[at - positive.size]

    cdef inline Literal literal(self, uint32_t clause, uint32_t at) noexcept:
        return self.literals.items[self.starts.items[clause] + at]

    cdef inline bint has_time(self) except -1:
        poll(&self.clock)
        return self.clock.ticks < self.most_ticks

    cdef Literal checked(self, int32_t literal) except 0:
        if not 2 <= from_dimacs(literal) < self.num_literals:
            raise ValueError(f"the clauses have no literal {literal}")
        return from_dimacs(literal)
