"""The loops of local search. Tries, presets and breeding are plain Python, beside this file."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from solvers.local.fitness cimport score_individuals
from solvers.local.flips cimport Walk, allocate_walk, recount
from solvers.local.picking cimport (
    MOST_TRUE, MOST_TRUE_OF_ALL, WEIGHED_BREAKS, WEIGHED_LENGTHS, Picker, Rule, pick_variable,
)
from solvers.local.record cimport Record, allocate_record, keep_if_best, make_move
from solvers.local.subsets cimport LARGEST_SUBSET, Choice, choose_subset
from solvers.native.buffers cimport (
    read_double_rows, read_int32, read_uint8_rows, write_int64, write_uint8,
)
from solvers.native.prng cimport random_bits
from solvers.native.clock cimport poll, start_clock
from solvers.native.literals cimport Variable
from solvers.native.memory cimport Vector, free_pool, push, take
from solvers.native.table cimport build_table

import numpy as np

WEIGHTS_SHAPE = (WEIGHED_LENGTHS, WEIGHED_BREAKS)
# A large formula has so many new bests that listing them all would delay a timeout.
MOST_POINTS = 2000


@cython.final
cdef class Walker:
    """An assignment that moves over one formula. After a timeout, only its record can be read."""

    cdef Walk state
    cdef Record record
    cdef Picker picker
    cdef Choice choice
    cdef Vector improvements  # three words each: flips (low, high) and true clauses
    cdef uint64_t *columns
    cdef object budget

    def __init__(self, formula, budget, uint64_t seed, int rule, double noise, weights):
        cdef Walk *w = &self.state
        literals = formula.literals
        cdef const int32_t *flat = read_int32(literals)
        cdef uint32_t num_vars = formula.num_vars
        cdef size_t size = len(literals), num_clauses = len(formula)
        if weights.shape != WEIGHTS_SHAPE:
            raise ValueError("the table of weights has the wrong shape")
        memcpy(self.picker.weights, read_double_rows(weights), sizeof(self.picker.weights))
        self.picker.rule, self.picker.noise = <Rule>rule, noise
        w.counts_makes = rule == MOST_TRUE or rule == MOST_TRUE_OF_ALL
        w.random = seed
        self.budget = budget
        start_clock(&w.clock, <PyObject *>budget)
        with nogil:
            build_table(&w.table, &w.pool, &w.clock, flat, size, num_vars, num_clauses)
            allocate_walk(w)
            allocate_record(&self.record, w)
            self.picker.sums = <double *>take(&w.pool, w.table.longest, sizeof(double))
            self.choice.pool = <Variable *>take(&w.pool, num_vars, sizeof(Variable))
            self.columns = <uint64_t *>take(&w.pool, num_vars + 1, sizeof(uint64_t))

    def __dealloc__(self):
        free_pool(&self.state.pool)
        free(self.improvements.items)

    @property
    def flips(self):
        return self.state.flips

    @property
    def attainable(self):
        """How many clauses can be true at all: those that are not empty."""
        return self.most_true()

    def best(self):
        """The best assignment seen, or None before the first."""
        if self.record.false_count == UINT32_MAX:
            return None
        return as_array(self.record.values, self.state.table.num_vars)

    def current(self):
        return as_array(self.state.values, self.state.table.num_vars)

    def take_improvements(self):
        """(flips, true clauses) at new bests since the last call, thinned but with the last."""
        cdef uint32_t *words = self.improvements.items
        cdef size_t count = self.improvements.size // 3
        self.improvements.size = 0
        if not count:
            return []
        indices = [*range(0, count - 1, 1 + count // MOST_POINTS), count - 1]
        return [
            (words[3 * at] | <uint64_t>words[3 * at + 1] << 32, words[3 * at + 2]) for at in indices
        ]

    def restart(self):
        """Go to a random assignment."""
        cdef Variable variable
        with nogil:
            for variable in range(1, self.state.table.num_vars + 1):
                self.state.values[variable] = random_bits(&self.state.random) >> 63
            self.begin()

    def walk(self, int64_t max_flips):
        """Flip by the rule. Returns whether every nonempty clause is true."""
        with nogil:
            self.walk_for(max_flips)
        return not self.state.false_clauses.size

    def walk_in_groups(self, uint32_t size, int64_t max_steps, double max_subsets):
        """Flip `size` variables a step. Returns whether every nonempty clause is true."""
        cdef Walk *w = &self.state
        cdef uint32_t at
        if not (w.counts_makes and 0 < size <= LARGEST_SUBSET):
            raise ValueError("this walker cannot flip groups of that size")
        with nogil:
            while max_steps > 0 and w.false_clauses.size:
                max_steps -= 1
                choose_subset(&self.choice, w, size, self.picker.noise, max_subsets)
                for at in range(self.choice.size):
                    make_move(&self.record, w, self.choice.chosen[at])
                self.note_progress()
        return not w.false_clauses.size

    def improve(self, genes, int64_t max_flips):
        """Replace an individual by the best assignment of a short walk from it."""
        cdef Walk *w = &self.state
        cdef uint8_t *values = write_uint8(genes)
        self.check_width(len(genes))
        with nogil:
            memcpy(w.values + 1, values, w.table.num_vars)
            self.record.false_count = UINT32_MAX
            self.begin()
            self.walk_for(max_flips)
            memcpy(values, self.record.values + 1, w.table.num_vars)
        self.improvements.size = 0
        return not w.false_clauses.size

    def score(self, population):
        """The number of true clauses for each row."""
        cdef const uint8_t *genes = read_uint8_rows(population)
        cdef Py_ssize_t start = 0, rows = len(population), width = population.shape[1]
        self.check_width(width)
        scores = np.empty(rows, np.int64)
        cdef int64_t *fitness = write_int64(scores)
        with nogil:
            while start < rows:
                score_individuals(&self.state, genes + start * width, min(64, rows - start),
                                  self.columns, &fitness[start])
                start += 64
        return scores

    cdef int check_width(self, Py_ssize_t genes) except -1:
        if genes != self.state.table.num_vars:
            raise ValueError("an individual has one gene for each variable")
        return 0

    cdef inline uint32_t most_true(self) noexcept nogil:
        return (self.state.table.num_clauses + self.state.table.tautologies
                - self.state.table.empty_clauses)

    cdef int begin(self) except -1 nogil:
        self.record.flips_since = self.state.table.num_vars
        recount(&self.state)
        return self.note_progress()

    cdef int walk_for(self, int64_t max_flips) except -1 nogil:
        cdef Walk *w = &self.state
        while max_flips > 0 and w.false_clauses.size:
            max_flips -= 1
            make_move(&self.record, w, pick_variable(&self.picker, w))
            self.note_progress()
        return 0

    cdef inline int note_progress(self) except -1 nogil:
        if keep_if_best(&self.record, &self.state):
            push(&self.improvements, <uint32_t>self.state.flips)
            push(&self.improvements, <uint32_t>(self.state.flips >> 32))
            push(&self.improvements, self.most_true() - self.record.false_count)
        return poll(&self.state.clock)


cdef as_array(uint8_t *values, uint32_t num_vars):
    return np.frombuffer((<char *>values)[:num_vars + 1], np.bool_)[1:]
