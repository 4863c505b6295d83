"""What is left of a formula under a partial assignment, and its independent components.

A component is a string of int32: the variable to branch on, the number of variables, the
variables, then the open clauses that have lost a literal, both ascending. Its other clauses are
those wholly within its variables, so equal strings mean equal counts.
"""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int8_t, int32_t, int64_t
from libc.stdlib cimport abs, qsort

from solvers.native.buffers cimport read_int32
from solvers.native.memory cimport Pool, free_pool, take

import numpy as np

cdef enum:
    BRANCH = 0
    SIZE = 1
    HEADER = 2
    DEPTH_WEIGHT = 16  # open clauses that make up for one level of the decomposition
    STEPS_PER_CHECK = 1 << 18


cdef inline Py_ssize_t slot(int32_t literal) noexcept:
    return 2 * abs(literal) + (literal < 0)


cdef inline int32_t *words(bytes component) noexcept:
    return <int32_t *> PyBytes_AS_STRING(component)


cdef int ascending(const void *one, const void *other) noexcept nogil:
    return (<const int32_t *> one)[0] - (<const int32_t *> other)[0]


@cython.final
cdef class Residual:
    cdef readonly Py_ssize_t assigned
    cdef object budget
    cdef int32_t num_vars
    cdef int64_t steps, epoch
    cdef Pool pool
    cdef object inputs  # keeps alive the arrays behind the next two
    cdef const int32_t *literals
    cdef const int32_t *depths
    cdef int64_t *clause_start
    cdef int64_t *first_occurrence
    cdef int64_t *variable_epoch
    cdef int64_t *clause_epoch
    # By occurrence: the clause, and its other literal if it has just two.
    cdef int32_t *clause_of
    cdef int32_t *partner
    cdef int32_t *trail
    cdef int32_t *reached
    cdef int32_t *shortened
    cdef int32_t *degree
    cdef int32_t *owner
    cdef int8_t *holds  # by slot
    cdef Py_ssize_t num_reached, num_shortened, num_mentions, longest

    def __init__(self, formula, depths, budget):
        literals = formula.literals
        cdef Py_ssize_t size = formula.num_vars + 1, length = len(literals)
        cdef Py_ssize_t num_clauses = len(formula)
        self.budget, self.inputs, self.num_vars = budget, (literals, depths), size - 1
        self.literals, self.depths = read_int32(literals), read_int32(depths)
        self.trail, self.reached = self.zeros32(size), self.zeros32(size)
        self.degree, self.owner = self.zeros32(size), self.zeros32(size)
        self.clause_of, self.partner = self.zeros32(length + 1), self.zeros32(length + 1)
        self.clause_start = self.zeros64(num_clauses + 1)
        self.clause_epoch = self.zeros64(num_clauses + 1)
        self.variable_epoch = self.zeros64(size)
        self.first_occurrence = self.zeros64(2 * size + 1)
        self.shortened = self.zeros32(num_clauses + 1)
        self.holds = <int8_t *> take(&self.pool, 2 * size, sizeof(int8_t))
        self.index_occurrences(length, num_clauses)

    def __dealloc__(self):
        free_pool(&self.pool)

    cdef int32_t *zeros32(self, size_t count) except NULL:
        return <int32_t *> take(&self.pool, count, sizeof(int32_t))

    cdef int64_t *zeros64(self, size_t count) except NULL:
        return <int64_t *> take(&self.pool, count, sizeof(int64_t))

    cdef int index_occurrences(self, Py_ssize_t length, int32_t num_clauses) except -1:
        cdef Py_ssize_t at, start, end, place
        cdef int32_t clause = 0
        for at in range(length):
            self.spend(1)
            if self.literals[at]:
                self.first_occurrence[slot(self.literals[at])] += 1
            else:
                clause += 1
                self.clause_start[clause] = at + 1
        for at in range(1, 2 * <Py_ssize_t> self.num_vars + 3):
            self.first_occurrence[at] += self.first_occurrence[at - 1]
        for clause in range(num_clauses):
            start, end = self.clause_start[clause], self.clause_start[clause + 1] - 1
            self.spend(end - start)
            for at in range(start, end):
                self.first_occurrence[slot(self.literals[at])] -= 1
                place = self.first_occurrence[slot(self.literals[at])]
                self.clause_of[place] = clause
                if end - start == 2:
                    self.partner[place] = self.literals[start + end - 1 - at]
        return 0

    cdef inline int spend(self, int64_t steps) except -1:
        self.steps += steps
        if self.steps > STEPS_PER_CHECK:
            self.steps = 0
            self.budget.check()
        return 0

    def whole(self):
        """All variables, in the form that `split` takes."""
        variables = np.arange(1, self.num_vars + 1)
        return np.concatenate(([0, self.num_vars], variables)).astype(np.int32).tobytes()

    def branching_variable(self, bytes component):
        return words(component)[BRANCH]

    def backtrack(self, Py_ssize_t assigned):
        while self.assigned > assigned:
            self.assigned -= 1
            self.holds[slot(self.trail[self.assigned])] = False

    def assume(self, int32_t literal):
        """Assign it and propagate units. False on a conflict."""
        cdef Py_ssize_t head = self.assigned, false, at
        cdef int32_t implied
        self.assign(literal)
        while head < self.assigned:
            false = slot(-self.trail[head])
            head += 1
            self.spend(1 + self.first_occurrence[false + 1] - self.first_occurrence[false])
            for at in range(self.first_occurrence[false], self.first_occurrence[false + 1]):
                implied = self.partner[at] or self.last_hope(self.clause_of[at])
                if implied and not self.holds[slot(implied)]:
                    if self.holds[slot(-implied)]:
                        return False
                    self.assign(implied)
        return True

    cdef inline void assign(self, int32_t literal) noexcept:
        self.holds[slot(literal)] = True
        self.trail[self.assigned] = literal
        self.assigned += 1

    cdef inline int32_t last_hope(self, int32_t clause) noexcept:
        """The only literal that is not false, a false one if all are, or else 0."""
        cdef const int32_t *literal = &self.literals[self.clause_start[clause]]
        cdef int32_t found = 0
        while literal[0]:
            self.steps += 1
            if not self.holds[slot(-literal[0])]:
                if found:
                    return 0
                found = literal[0]
            literal += 1
        return found or self.literals[self.clause_start[clause]]

    def split(self, bytes component):
        """The count of the parts that need no search, and the other parts."""
        cdef const int32_t *variables = words(component) + HEADER
        cdef int32_t size = words(component)[SIZE], index, variable, owner, free = 0
        cdef int32_t *part
        cdef list parts = []
        cdef object factor = 1, one = 1
        self.epoch += 1
        for index in range(size):
            variable = variables[index]
            if self.holds[2 * variable] or self.holds[2 * variable + 1]:
                continue
            if self.variable_epoch[variable] != self.epoch:
                self.explore(variable)
                owner = -1
                if not self.num_mentions:
                    free += 1
                elif self.num_mentions == self.longest:  # a single clause
                    factor *= (one << self.longest) - 1
                else:
                    owner = len(parts)
                    parts.append(self.describe())
                self.hand_reached_to(owner)
            # Filled in here, so that each part inherits the ascending order.
            if self.owner[variable] >= 0:
                part = words(<bytes> parts[self.owner[variable]])
                part[HEADER + part[SIZE]] = variable
                part[SIZE] += 1
        return factor << free, parts

    cdef inline void hand_reached_to(self, int32_t owner) noexcept:
        cdef Py_ssize_t index
        for index in range(self.num_reached):
            self.owner[self.reached[index]] = owner

    cdef int explore(self, int32_t variable) except -1:
        """Collect the component of an unassigned variable."""
        cdef Py_ssize_t head = 0, at, start, end
        cdef int32_t other
        self.num_reached = self.num_shortened = self.num_mentions = self.longest = 0
        self.reach(variable)
        while head < self.num_reached:
            variable = self.reached[head]
            head += 1
            start = self.first_occurrence[2 * variable]
            end = self.first_occurrence[2 * variable + 2]
            self.spend(1 + end - start)
            for at in range(start, end):
                other = self.partner[at]
                if not other:
                    if self.clause_epoch[self.clause_of[at]] != self.epoch:
                        self.explore_clause(self.clause_of[at])
                elif not self.holds[slot(other)]:
                    self.reach(abs(other))
                    self.degree[variable] += 1
                    self.num_mentions += 1
                    self.longest = max(self.longest, 2)
        return 0

    cdef inline void explore_clause(self, int32_t clause) noexcept:
        cdef Py_ssize_t start = self.clause_start[clause], end = self.clause_start[clause + 1] - 1
        cdef Py_ssize_t at, length = 0
        cdef int32_t literal
        self.clause_epoch[clause] = self.epoch
        self.steps += end - start
        for at in range(start, end):
            if self.holds[slot(self.literals[at])]:
                return
        for at in range(start, end):
            literal = self.literals[at]
            if not self.holds[slot(-literal)]:
                self.reach(abs(literal))
                self.degree[abs(literal)] += 1
                length += 1
        self.num_mentions += length
        self.longest = max(self.longest, length)
        if length < end - start:
            self.shortened[self.num_shortened] = clause
            self.num_shortened += 1

    cdef inline void reach(self, int32_t variable) noexcept:
        if self.variable_epoch[variable] != self.epoch:
            self.variable_epoch[variable] = self.epoch
            self.degree[variable] = 0
            self.reached[self.num_reached] = variable
            self.num_reached += 1

    cdef bytes describe(self):
        """The component just explored, with room left for its variables."""
        cdef Py_ssize_t clauses_at = HEADER + self.num_reached, index
        cdef bytes component = PyBytes_FromStringAndSize(
            NULL, (clauses_at + self.num_shortened) * sizeof(int32_t)
        )
        cdef int32_t *part = words(component)
        part[BRANCH], part[SIZE] = self.best_variable(), 0
        for index in range(self.num_shortened):
            part[clauses_at + index] = self.shortened[index]
        qsort(part + clauses_at, self.num_shortened, sizeof(int32_t), ascending)
        return component

    cdef int32_t best_variable(self) noexcept:
        """Shallow in the decomposition and in many open clauses."""
        cdef Py_ssize_t index
        cdef int32_t variable, best = 0
        cdef int64_t score, best_score = 0
        for index in range(self.num_reached):
            variable = self.reached[index]
            score = self.degree[variable] - <int64_t> DEPTH_WEIGHT * self.depths[variable]
            if not best or score > best_score:
                best, best_score = variable, score
        return best
