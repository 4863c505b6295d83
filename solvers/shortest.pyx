"""The shortest refutation by unit propagation, by Knuth's generalisation of Dijkstra's algorithm.

A literal's cost is 1 plus the total cost of the literals that force it. Nothing is kept from call
to call, so the result depends on the clauses and the assumptions alone.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memset

from solvers.native.clock cimport Clock, poll, start_clock
from solvers.native.literals cimport Literal, from_dimacs, negate
from solvers.native.memory cimport Pool, Vector, free_pool, pop, push, take

cdef enum:
    MAX_COST = 1 << 30
    ASSUMED = 0x7FFFFFFF  # the reason of an assumption


@cython.final
cdef class ShortestRefutation:
    """Clauses count from 1 in here. None may have a literal twice."""

    cdef Pool pool
    cdef Clock clock
    cdef uint32_t num_vars, num_clauses
    cdef Literal *literals
    cdef uint32_t *starts  # of each clause
    cdef uint32_t *first  # literal l is in occurrences[first[l]:first[l + 1]]
    cdef uint32_t *occurrences
    cdef uint32_t *reasons  # by literal; 0 until it is derived
    cdef uint32_t *falsified  # by clause: how many of its literals are
    cdef uint32_t *costs  # by clause: the sum for those
    cdef Vector units, pending
    cdef Vector heap  # in threes: a cost, a clause, and what it forces or 0 for a conflict

    def __cinit__(self, bytes clauses not None, uint32_t num_vars):
        cdef const int32_t *flat = <const int32_t *><const char *>clauses
        cdef size_t at, size = len(clauses) // 4, count = 0
        cdef uint32_t clause = 1
        for at in range(size):
            if abs(<long long>flat[at]) > num_vars:
                raise ValueError("a literal is beyond the number of variables")
            self.num_clauses += not flat[at]
        self.num_vars = num_vars
        self.literals, self.occurrences = self.allocate(size), self.allocate(size)
        self.first, self.reasons = self.allocate(2 * num_vars + 4), self.allocate(2 * num_vars + 2)
        self.starts = self.allocate(self.num_clauses + 2)
        self.falsified = self.allocate(self.num_clauses + 2)
        self.costs = self.allocate(self.num_clauses + 2)
        for at in range(size):
            if flat[at]:
                self.literals[count] = from_dimacs(flat[at])
                self.first[self.literals[count] + 2] += 1
                count += 1
            else:
                clause += 1
                self.starts[clause] = count
        for at in range(1, <size_t>(2 * num_vars + 4)):
            self.first[at] += self.first[at - 1]
        for clause in range(1, self.num_clauses + 1):
            if self.starts[clause + 1] - self.starts[clause] < 2:
                push(&self.units, clause)
            for at in range(self.starts[clause], self.starts[clause + 1]):
                self.occurrences[self.first[self.literals[at] + 1]] = clause
                self.first[self.literals[at] + 1] += 1

    def __dealloc__(self):
        free_pool(&self.pool)
        free(self.units.items)
        free(self.pending.items)
        free(self.heap.items)

    def refute(self, assumptions, budget):
        """The indices of the clauses that it uses, or None if propagation finds no conflict."""
        cdef uint32_t conflict
        cdef size_t at
        cdef int32_t literal
        start_clock(&self.clock, <PyObject *>budget)
        memset(self.reasons, 0, (2 * self.num_vars + 2) * sizeof(uint32_t))
        memset(self.falsified, 0, (self.num_clauses + 2) * sizeof(uint32_t))
        memset(self.costs, 0, (self.num_clauses + 2) * sizeof(uint32_t))
        self.heap.size = 0
        for literal in assumptions:
            if not 0 < abs(<long long>literal) <= self.num_vars:
                raise ValueError(f"there is no literal {literal}")
            self.enqueue(0, ASSUMED, from_dimacs(literal))
        for at in range(self.units.size):
            self.offer(self.units.items[at])
        conflict = self.cheapest_conflict()
        return self.clauses_behind(conflict) if conflict else None

    cdef uint32_t cheapest_conflict(self) except? 0:
        cdef uint32_t cost, clause, other, at
        cdef Literal literal
        while self.heap.size:
            cost, clause, literal = self.heap.items[0], self.heap.items[1], self.heap.items[2]
            self.dequeue()
            if not literal:
                return clause
            if self.reasons[literal]:
                continue
            self.reasons[literal] = clause
            for at in range(self.first[negate(literal)], self.first[negate(literal) + 1]):
                other = self.occurrences[at]
                self.falsified[other] += 1
                self.costs[other] = min(self.costs[other] + cost, <uint32_t>MAX_COST)
                if self.falsified[other] + 1 >= self.starts[other + 1] - self.starts[other]:
                    self.offer(other)
                self.clock.ticks += 4
            poll(&self.clock)
        return 0

    cdef int offer(self, uint32_t clause) except -1:
        """At most one of its literals is not yet false."""
        cdef uint32_t at
        cdef Literal forced = 0
        for at in range(self.starts[clause], self.starts[clause + 1]):
            if not self.reasons[negate(self.literals[at])]:
                forced = self.literals[at]
        return self.enqueue(self.costs[clause] + 1, clause, forced)

    cdef list clauses_behind(self, uint32_t conflict):
        cdef set used = set(), seen = set()
        cdef uint32_t clause, at
        cdef Literal forced, cause
        self.pending.size = 0
        push(&self.pending, 0)
        while self.pending.size:
            forced = pop(&self.pending)
            clause = self.reasons[forced] if forced else conflict
            if clause != ASSUMED:
                used.add(clause - 1)
                for at in range(self.starts[clause], self.starts[clause + 1]):
                    cause = negate(self.literals[at])
                    if self.literals[at] != forced and cause not in seen:
                        seen.add(cause)
                        push(&self.pending, cause)
        return sorted(used)

    cdef int enqueue(self, uint32_t cost, uint32_t clause, Literal literal) except -1:
        cdef size_t index = self.heap.size // 3
        push(&self.heap, cost)
        push(&self.heap, clause)
        push(&self.heap, literal)
        while index and self.swap_if_costlier((index - 1) // 2, index):
            index = (index - 1) // 2
        return 0

    cdef void dequeue(self) noexcept:
        cdef size_t at, index = 0, child = 1
        self.heap.size -= 3
        for at in range(3):
            self.heap.items[at] = self.heap.items[self.heap.size + at]
        while 3 * child < self.heap.size:
            child += 3 * child + 3 < self.heap.size and self.costs_more(child, child + 1)
            if not self.swap_if_costlier(index, child):
                break
            index, child = child, 2 * child + 1

    cdef inline bint costs_more(self, size_t one, size_t other) noexcept:
        cdef uint32_t *left = self.heap.items + 3 * one
        cdef uint32_t *right = self.heap.items + 3 * other
        return left[0] > right[0] or (left[0] == right[0] and left[1] > right[1])

    cdef inline bint swap_if_costlier(self, size_t upper, size_t lower) noexcept:
        cdef uint32_t *items = self.heap.items
        cdef size_t at
        if not self.costs_more(upper, lower):
            return False
        upper, lower = 3 * upper, 3 * lower
        for at in range(3):
            items[upper + at], items[lower + at] = items[lower + at], items[upper + at]
        return True

    cdef uint32_t *allocate(self, size_t count) except NULL:
        return <uint32_t *>take(&self.pool, count, sizeof(uint32_t))
