"""Look-ahead: the variable whose two values both shorten the most clauses (Heule and van Maaren).

It only advises. A wrong choice costs time, since both values are then solved.
"""

from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, int64_t, uint32_t

from solvers.native.buffers cimport read_int32, write_double, write_int64
from solvers.native.clock cimport Clock, poll, start_clock
from solvers.native.literals cimport Literal, Variable, from_dimacs, negate
from solvers.native.memory cimport Pool, free_pool, take
from solvers.native.table cimport Table, build_table

import numpy as np

cdef enum:
    MOST_CANDIDATES = 100
    TICKS_PER_CHOICE = 2000000  # of probing; a large formula gets fewer candidates
    LONGEST_WEIGHED = 8


cdef class LookAhead:
    cdef Table table
    cdef Pool pool
    cdef Clock clock
    cdef int8_t *values  # by literal: 1 true, -1 false, 0 unassigned
    cdef Literal *trail
    cdef uint32_t trail_size
    cdef double shortened  # the weight of the clauses that the latest probe shortened

    def __init__(self, formula, budget):
        literals = formula.literals
        cdef const int32_t *flat = read_int32(literals)
        cdef uint32_t num_vars = formula.num_vars, clause
        cdef size_t size = len(literals), num_clauses = len(formula)
        cdef Table *table = &self.table
        start_clock(&self.clock, <PyObject *>budget)
        with nogil:
            build_table(table, &self.pool, &self.clock, flat, size, num_vars, num_clauses)
            self.values = <int8_t *>take(&self.pool, 2 * num_vars + 2, sizeof(int8_t))
            self.trail = <Literal *>take(&self.pool, num_vars + 1, sizeof(Literal))
            for clause in range(table.num_clauses):
                if table.starts[clause + 1] - table.starts[clause] == 1:
                    self.assume(table.literals[table.starts[clause]])

    def __dealloc__(self):
        free_pool(&self.pool)

    def choose(self, cube, budget):
        """The variable to split this cube on, or 0 if the cube looks settled."""
        cdef uint32_t facts = self.trail_size
        cdef Variable best
        cdef double *weights
        cdef const int64_t *candidates
        cdef Py_ssize_t count
        start_clock(&self.clock, <PyObject *>budget)
        try:
            for literal in cube:
                if not 0 < abs(literal) <= self.table.num_vars:
                    raise ValueError(f"the formula has no literal {literal}")
                if not self.assume(from_dimacs(literal)):
                    return 0
            by_literal = np.zeros(2 * self.table.num_vars + 2)
            weights = write_double(by_literal)
            with nogil:
                self.weigh_literals(weights)
            promise = (by_literal[::2] + 0.001) * (by_literal[1::2] + 0.001)
            open_variables = np.flatnonzero(by_literal[::2] + by_literal[1::2])
            ranks = np.argsort(-promise[open_variables], kind="stable")[:MOST_CANDIDATES]
            order = open_variables[ranks].astype(np.int64)
            candidates, count = write_int64(order), len(order)
            with nogil:
                best = self.best_of(candidates, count)
            return best
        finally:
            self.undo(facts)

    cdef int64_t best_of(self, const int64_t *candidates, Py_ssize_t count) except -1 nogil:
        cdef int64_t limit = self.clock.ticks + TICKS_PER_CHOICE, best = 0
        cdef double if_true, if_false, score, best_score = -1
        cdef Literal literal
        cdef Py_ssize_t at
        for at in range(count):
            literal = 2 * candidates[at]
            if best and self.clock.ticks > limit:
                break
            if self.values[literal]:
                continue
            if_true, if_false = self.probe(literal), self.probe(negate(literal))
            if if_true < 0 or if_false < 0:
                # A failed literal: the other value holds throughout the cube.
                if not self.assume(negate(literal) if if_true < 0 else literal):
                    return 0
                if self.values[2 * best]:
                    best, best_score = 0, -1
                continue
            score = 1024 * if_true * if_false + if_true + if_false
            if score > best_score:
                best, best_score = candidates[at], score
        return best

    cdef double probe(self, Literal literal) except -2 nogil:
        """How much the literal shortens, or -1 if it leads to a conflict."""
        cdef uint32_t before = self.trail_size
        self.shortened = 0
        cdef bint holds = self.assume(literal)
        self.undo(before)
        return self.shortened if holds else -1

    cdef int assume(self, Literal literal) except -1 nogil:
        """Assign and propagate. 0 on a conflict."""
        cdef uint32_t head = self.trail_size, at, size
        cdef Literal falsified, last_open = 0
        if self.values[literal]:
            return self.values[literal] > 0
        self.assign(literal)
        while head < self.trail_size:
            poll(&self.clock)
            falsified = negate(self.trail[head])
            head += 1
            for at in range(self.table.first[falsified], self.table.first[falsified + 1]):
                size = self.open_size(self.table.occurrences[at], &last_open)
                if size == 0:
                    return 0
                if size == 1:
                    self.assign(last_open)
                self.shortened += weight(size)
        return 1

    cdef int weigh_literals(self, double *weights) except -1 nogil:
        """A quick estimate, to pick the candidates."""
        cdef uint32_t clause, at, size
        cdef Literal unused
        for clause in range(self.table.num_clauses):
            poll(&self.clock)
            size = self.open_size(clause, &unused)
            if 1 < size <= LONGEST_WEIGHED:
                for at in range(self.table.starts[clause], self.table.starts[clause + 1]):
                    if not self.values[self.table.literals[at]]:
                        weights[self.table.literals[at]] += weight(size)
        return 0

    cdef inline uint32_t open_size(self, uint32_t clause, Literal *last_open) noexcept nogil:
        """Its unassigned literals. A true clause counts as too long to weigh."""
        cdef uint32_t at, size = 0
        for at in range(self.table.starts[clause], self.table.starts[clause + 1]):
            self.clock.ticks += 1
            if self.values[self.table.literals[at]] > 0 or size > LONGEST_WEIGHED:
                return LONGEST_WEIGHED + 1
            if not self.values[self.table.literals[at]]:
                last_open[0] = self.table.literals[at]
                size += 1
        return size

    cdef inline void assign(self, Literal literal) noexcept nogil:
        self.values[literal], self.values[negate(literal)] = 1, -1
        self.trail[self.trail_size] = literal
        self.trail_size += 1

    cdef inline void undo(self, uint32_t size) noexcept nogil:
        while self.trail_size > size:
            self.trail_size -= 1
            self.values[self.trail[self.trail_size]] = 0
            self.values[negate(self.trail[self.trail_size])] = 0


cdef inline double weight(uint32_t size) noexcept nogil:
    """Each further literal makes a clause a quarter as constraining."""
    return 1.0 / (1 << 2 * (size - 2)) if 1 < size <= LONGEST_WEIGHED else 0
