"""The DPLL loop."""

from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from solvers.dpll.branching cimport is_open, pick_literal
from solvers.dpll.state cimport (
    BACKTRACK, CONFLICT, DECISION, PURE, UNIT, Branch, Event, Rule, State, assign, undo_last,
)
from solvers.native.buffers cimport read_int32
from solvers.native.clock cimport poll, start_clock
from solvers.native.literals cimport Literal, negate, to_dimacs
from solvers.native.memory cimport free_pool, push, take
from solvers.native.table cimport Table, build_table

import numpy as np


cdef int search(State *s) except -1 nogil:
    """1 when every clause is true, 0 when every branch has failed."""
    while True:
        poll(&s.clock)
        if s.false_clause >= 0:
            record(s, CONFLICT, 0, s.false_clause)
            if not backtrack(s):
                return 0
        elif s.num_open == 0:
            return 1
        elif s.next_unit < s.units.size:
            assign_next_unit(s)
        elif s.next_pure < s.pures.size:
            assign_next_pure(s)
        else:
            branch(s, DECISION, pick_literal(s))


cdef int assign_next_unit(State *s) except -1 nogil:
    cdef uint32_t clause = s.units.items[s.next_unit], at = s.table.starts[clause]
    s.next_unit += 1
    if not s.closed_by[clause]:
        while s.values[s.table.literals[at]]:
            at += 1
        record(s, UNIT, s.table.literals[at], clause)
        assign(s, s.table.literals[at])
    return 0


cdef int assign_next_pure(State *s) except -1 nogil:
    cdef Literal literal = s.pures.items[s.next_pure]
    s.next_pure += 1
    if is_open(s, literal):
        record(s, PURE, literal, -1)
        assign(s, literal)
    return 0


cdef int branch(State *s, Event event, Literal literal) except -1 nogil:
    # A branch starts from a state with no units or pure literals, so the queues hold no news.
    s.units.size = s.pures.size = s.next_unit = s.next_pure = 0
    s.false_clause = -1
    s.branches[s.depth] = Branch(s.trail_size, event == BACKTRACK)
    s.depth += 1
    record(s, event, literal, -1)
    return assign(s, literal)


cdef int backtrack(State *s) except -1 nogil:
    """Try the other value of the latest decision that has one left. 0 if none has."""
    while s.depth and s.branches[s.depth - 1].is_second_try:
        s.depth -= 1
    if not s.depth:
        return 0
    s.depth -= 1
    while s.trail_size > s.branches[s.depth].trail_size:
        undo_last(s)
        poll(&s.clock)
    branch(s, BACKTRACK, negate(s.trail[s.trail_size]))
    return 1


cdef inline int record(State *s, Event event, Literal literal, int64_t clause) except -1 nogil:
    s.events[<int>event] += 1
    if s.trace != NULL:
        if clause >= 0:
            clause = s.table.indices[clause]
        with gil:
            (<object>s.trace)(<int>event, to_dimacs(literal), s.depth, clause)
    return 0


cdef int prepare(State *s) except -1 nogil:
    cdef Table *table = &s.table
    cdef size_t literals = 2 * table.num_vars + 2
    cdef uint32_t clause
    cdef Literal literal
    s.values = <int8_t *>take(&s.pool, literals, sizeof(int8_t))
    s.frequency = <uint32_t *>take(&s.pool, literals, sizeof(uint32_t))
    s.scores = <double *>take(&s.pool, literals, sizeof(double))
    s.trail = <Literal *>take(&s.pool, table.num_vars, sizeof(Literal))
    s.branches = <Branch *>take(&s.pool, table.num_vars, sizeof(Branch))
    s.closed_by = <Literal *>take(&s.pool, table.num_clauses, sizeof(Literal))
    s.unassigned = <uint32_t *>take(&s.pool, table.num_clauses, sizeof(uint32_t))
    s.open_clauses = <uint32_t *>take(&s.pool, table.num_clauses, sizeof(uint32_t))
    s.open_index = <uint32_t *>take(&s.pool, table.num_clauses, sizeof(uint32_t))
    s.num_open = table.num_clauses
    s.false_clause = -1
    for clause in range(table.num_clauses):
        s.open_clauses[clause] = s.open_index[clause] = clause
        s.unassigned[clause] = table.starts[clause + 1] - table.starts[clause]
        if s.unassigned[clause] == 0 and s.false_clause < 0:
            s.false_clause = clause
        elif s.unassigned[clause] == 1 and s.use_units:
            push(&s.units, clause)
    for literal in range(2, literals):
        s.frequency[literal] = table.first[literal + 1] - table.first[literal]
        if s.frequency[literal] == 0 and s.use_pures:
            push(&s.pures, negate(literal))
    return 0


cdef class Search:
    """One search of one formula."""

    cdef State state
    cdef object trace

    def __init__(self, int rule, bint use_units, bint use_pures, uint64_t seed, trace):
        self.state.rule = <Rule>rule
        self.state.use_units = use_units
        self.state.use_pures = use_pures
        self.state.random = seed
        self.trace = trace
        self.state.trace = NULL if trace is None else <PyObject *>trace

    def __dealloc__(self):
        free_pool(&self.state.pool)
        free(self.state.units.items)
        free(self.state.pures.items)

    def solve(self, formula, budget):
        """A value for each variable, or None. Variables that were never needed are false."""
        cdef State *s = &self.state
        literals = formula.literals
        cdef const int32_t *flat = read_int32(literals)
        cdef uint32_t num_vars = formula.num_vars
        cdef size_t size = len(literals), num_clauses = len(formula)
        cdef int found
        start_clock(&s.clock, <PyObject *>budget)
        with nogil:
            build_table(&s.table, &s.pool, &s.clock, flat, size, num_vars, num_clauses)
            prepare(s)
            found = search(s)
        if not found:
            return None
        return np.frombuffer((<char *>s.values)[:2 * num_vars + 2], np.int8)[2::2] > 0

    def stats(self):
        events = self.state.events
        return {
            "decisions": events[<int>DECISION],
            "propagations": events[<int>UNIT],
            "pure_literals": events[<int>PURE],
            "conflicts": events[<int>CONFLICT],
            "backtracks": events[<int>BACKTRACK],
        }
