"""The incremental solver as Python sees it. Literals are DIMACS integers on this side."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memset

from solvers.cdcl.schedule cimport ticks_for_conflicts
from solvers.cdcl.add cimport add_clauses
from solvers.cdcl.loop cimport find_model
from solvers.cdcl.proof cimport PROOF_BUFFER, flush_proof, log_clause
from solvers.cdcl.reuse.backbone cimport filter_backbone
from solvers.cdcl.reuse.model cimport Model, model_of_row, new_model
from solvers.cdcl.reuse.pool cimport POOL_SIZE, row_of, valid_models_with_all
from solvers.cdcl.reuse.probe cimport find_exclusions, find_cores
from solvers.cdcl.reuse.repair cimport reuse_model
from solvers.cdcl.search.assume cimport find_failed_assumptions
from solvers.cdcl.search.phases cimport set_phase
from solvers.cdcl.search.propagate cimport propagate
from solvers.cdcl.search.restart cimport reset_restarts
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.simplify.vivify cimport end_probing
from solvers.cdcl.state cimport CONTEXT_LEVEL, ROOT_LEVEL, SATISFIABLE, UNDECIDED, Options, State
from solvers.cdcl.sums.store cimport add_inequality
from solvers.cdcl.variables cimport add_variables, forget_variables, free_arrays
from solvers.native.clock cimport poll, start_clock
from solvers.native.literals cimport Literal, Variable, from_dimacs, to_dimacs, variable_of
from solvers.native.memory cimport Vector, enlarge, push

from solvers.budget import UNLIMITED
from solvers.cdcl.sums.inequalities import inequalities_of

cdef enum:
    TICKS_PER_TERM = 30  # of a gate, which Python prepares


cdef class Flat:
    """32-bit integers, from an array of them or from their bytes."""

    cdef Py_buffer view
    cdef const int32_t *items
    cdef Py_ssize_t size

    def __cinit__(self, integers):
        PyObject_GetBuffer(integers, &self.view, PyBUF_C_CONTIGUOUS)
        if self.view.itemsize != (1 if isinstance(integers, bytes) else 4) or self.view.len % 4:
            raise ValueError("literals are 32-bit integers")
        self.items, self.size = <const int32_t *>self.view.buf, self.view.len // 4

    def __dealloc__(self):
        PyBuffer_Release(&self.view)


cdef class Solver:
    """Add clauses, solve under assumptions, and add more. One thread at a time.

    A timeout or Ctrl-C leaves it usable, though `add` may have taken only some of its clauses.
    After a MemoryError it refuses all work.

    With `keep_models`, it answers from earlier models where it can, and so ignores `prefer`.
    Only a `one_shot` solver eliminates variables. The other options are in `catalog.py`.
    """

    def __init__(self, uint64_t seed=0, *, bint keep_models=False, bint one_shot=False,
                 int64_t restart_interval=2, int64_t reduce_interval=1000,
                 int64_t inprocess_interval=1000, str mode="alternating", bint rephase=True,
                 bint vivify=True, bint eliminate=True, bint equate=True):
        cdef State *s = &self.state
        self.snapshots = [None] * POOL_SIZE if keep_models else None
        s.random = seed
        s.shuffle = seed != 0
        s.heap.increment = 1
        s.options = Options(restart_interval, reduce_interval, inprocess_interval,
                            mode == "alternating", rephase, vivify, eliminate and one_shot,
                            equate)
        s.is_stable = mode == "stable"
        s.pool.is_kept = keep_models
        s.schedule.next_reduce = reduce_interval
        s.schedule.rephase.next = inprocess_interval
        s.schedule.vivify.next = s.schedule.eliminate.next = 2 * inprocess_interval
        reset_restarts(s)
        add_variables(s, 0)

    def __dealloc__(self):
        free_arrays(&self.state)

    @property
    def num_vars(self):
        return self.state.num_vars

    def add(self, clauses, uint32_t num_vars, budget=UNLIMITED, int32_t unless=0):
        """Add clauses, each closed by 0. With `unless`, that literal joins each of them."""
        cdef State *s = self.begin(budget)
        cdef Flat flat = Flat(clauses)
        check_clauses(flat, unless, max(num_vars, s.num_vars))
        try:
            with nogil:
                backtrack(s, ROOT_LEVEL)
                add_variables(s, num_vars)
                add_clauses(s, flat.items, flat.size, unless)
        except MemoryError:
            self.is_broken = True
            raise

    def add_gates(self, gates, uint32_t num_vars, budget=UNLIMITED):
        """Add linear gates, with weights of any size. It may stop between two of them."""
        self.add(b"", num_vars, budget)
        cdef State *s = &self.state
        cdef Flat flat
        cdef bytes digits
        for gate in gates:
            if s.proof.write != NULL:
                raise RuntimeError("a proof is about clauses, and cannot use a gate")
            halves = inequalities_of(gate, s.num_vars)
            self.is_broken = True
            for literals, digits, width in halves:
                flat = Flat(literals)
                add_inequality(s, flat.items, flat.size, <const char *>digits, width)
            self.is_broken = False
            s.clock.ticks += TICKS_PER_TERM * (flat.size + 10)
            poll(&s.clock)

    def log_proof(self, write):
        """Pass a DRAT proof to `write`, as bytes. Call it before the first clause is added."""
        enlarge(&self.state.proof.text, 0, PROOF_BUFFER, sizeof(char))
        self.write_proof = write
        self.state.proof.write = <PyObject *>write

    def prefer(self, literals):
        """Try these first in the next search."""
        cdef State *s = self.begin(UNLIMITED)
        cdef Flat flat = Flat(literals)
        cdef Py_ssize_t at
        backtrack(s, CONTEXT_LEVEL)
        for at in range(flat.size):
            if llabs(flat.items[at]) <= s.num_vars:
                set_phase(s, llabs(flat.items[at]), flat.items[at] > 0)

    def set_context(self, literals):
        """Assume these in every call from now on. They are propagated once, not once a call."""
        cdef State *s = self.begin(UNLIMITED)
        backtrack(s, ROOT_LEVEL)
        self.fill(&s.context, literals)
        s.pool.valid = valid_models_with_all(s, &s.context)

    cpdef solve(self, assumptions, budget=UNLIMITED, int64_t conflicts=0):
        """Whether the clauses, the context and the assumptions have a model.

        If `conflicts` is not 0, it returns None after that many conflicts, or the equivalent in
        ticks.
        """
        cdef State *s = self.begin(budget)
        cdef int outcome
        backtrack(s, CONTEXT_LEVEL)
        self.fill(&s.query, assumptions)
        s.schedule.last_conflict = s.counts.conflicts + conflicts if conflicts else 0
        s.schedule.last_tick = s.clock.ticks + ticks_for_conflicts(s, conflicts)
        if reuse_model(s):
            self.has_model = True
            return True
        try:
            with nogil:
                outcome = find_model(s)
                if s.refuted:
                    log_clause(s, NULL, 0, False)
                flush_proof(&s.proof)
        except MemoryError:
            self.is_broken = True
            raise
        self.has_model = outcome == SATISFIABLE
        return None if outcome == UNDECIDED else self.has_model

    cpdef Model model(self):
        """The model that `solve` has just found."""
        cdef State *s = &self.state
        cdef uint32_t slot = s.pool.found
        cdef Variable variable
        if not self.has_model:
            raise RuntimeError("the last call found no model")
        if s.pool.is_kept:
            model = model_of_row(row_of(&s.pool, slot), s.num_vars, self.snapshots[slot])
            self.snapshots[slot] = model
            return model
        cdef size_t size = (s.num_vars // 64 + 1) * sizeof(uint64_t)
        cdef bytes bits = PyBytes_FromStringAndSize(NULL, size)
        cdef uint64_t *row = <uint64_t *>PyBytes_AS_STRING(bits)
        memset(row, 0, size)
        for variable in range(1, s.num_vars + 1):
            row[variable >> 6] |= <uint64_t>(s.values[2 * variable] > 0) << (variable & 63)
        return new_model(bits, b"", s.num_vars)

    def values(self):
        return self.model().values()

    def forced(self, candidates, budget=UNLIMITED):
        """Those of these literals that hold in every model of the clauses and the context.

        It needs `keep_models`, and there must be a model.
        """
        cdef State *s = self.begin(budget)
        cdef Flat flat = Flat(candidates)
        s.schedule.last_conflict = 0
        cdef bytearray flags = bytearray(2 * s.num_vars + 2)
        cdef int8_t *is_candidate = <int8_t *><char *>flags
        cdef Py_ssize_t at
        if not s.pool.is_kept:
            raise RuntimeError("this solver keeps no models")
        for at in range(flat.size):
            is_candidate[checked(s, flat.items[at])] = True
        try:
            with nogil:
                filter_backbone(s, is_candidate, &self.variables_done)
        except MemoryError:
            self.is_broken = True
            raise
        return [flat.items[at] for at in range(flat.size)
                if is_candidate[from_dimacs(flat.items[at])]]

    def failed_assumptions(self):
        """After `solve` found no model: an unsatisfiable core of assumptions and context."""
        cdef State *s = self.begin(UNLIMITED)
        cdef size_t at
        try:
            find_failed_assumptions(s)
        except MemoryError:
            self.is_broken = True
            raise
        return [to_dimacs(s.scratch.items[at]) for at in range(s.scratch.size)]

    def cores(self, literals, budget=UNLIMITED):
        """Some sets of these literals that unit propagation refutes, from one pass over them."""
        cdef State *s = self.begin_probing(literals, budget)
        try:
            with nogil:
                find_cores(s)
        except MemoryError:
            self.is_broken = True
            raise
        return self.lists_in_scratch()

    def exclusions(self, literals, budget=UNLIMITED):
        """Lists of these literals, of which the first rules out the rest by unit propagation."""
        cdef State *s = self.begin_probing(literals, budget)
        cdef bytearray flags = bytearray(2 * s.num_vars + 2)
        cdef uint8_t *is_asked = <uint8_t *><char *>flags
        cdef size_t at
        for at in range(s.query.size):
            is_asked[s.query.items[at]] = True
        try:
            with nogil:
                find_exclusions(s, is_asked)
        except MemoryError:
            self.is_broken = True
            raise
        return self.lists_in_scratch()

    cdef State *begin_probing(self, literals, budget) except NULL:
        cdef State *s = self.begin(budget)
        if s.context.size:
            raise RuntimeError("this solver has a context")
        backtrack(s, ROOT_LEVEL)
        self.fill(&s.query, literals)
        return s

    cdef list lists_in_scratch(self):
        cdef list lists = [], literals = []
        cdef size_t at
        for at in range(self.state.scratch.size):
            if self.state.scratch.items[at]:
                literals.append(to_dimacs(self.state.scratch.items[at]))
            else:
                lists.append(literals)
                literals = []
        return lists

    def forget(self, variables):
        """Delete every clause and gate with one of these variables, so that they can be reused.

        Every model of the remaining clauses must extend to the deleted ones.
        """
        cdef State *s = self.begin(UNLIMITED)
        cdef size_t at
        backtrack(s, ROOT_LEVEL)
        self.fill(&s.scratch, variables)
        for at in range(s.scratch.size):
            s.scratch.items[at] = variable_of(s.scratch.items[at])
        try:
            with nogil:
                if s.refuted or not propagate(s):
                    s.refuted = True
                else:
                    forget_variables(s)
        except MemoryError:
            self.is_broken = True
            raise

    def facts(self):
        """The literals that it has found to hold in every model of the clauses."""
        cdef State *s = self.begin(UNLIMITED)
        cdef uint32_t at
        backtrack(s, ROOT_LEVEL)
        return [to_dimacs(s.trail[at]) for at in range(s.trail_size)]

    def scores(self):
        """A double for each variable from 0: its VSIDS score."""
        return (<char *>self.state.heap.scores)[:(self.state.num_vars + 1) * sizeof(double)]

    @property
    def first_elimination(self):
        """In conflicts. Once it has eliminated, a solver takes no further call."""
        return 2 * self.state.options.inprocess_interval

    def stats(self):
        return self.state.counts

    cdef State *begin(self, budget) except NULL:
        if self.is_broken:
            raise MemoryError("this solver ran out of memory earlier")
        if self.state.counts.eliminations:
            raise RuntimeError("a one-shot solver takes no call after elimination")
        self.has_model = False
        start_clock(&self.state.clock, <PyObject *>budget)
        if self.state.is_probing:
            self.is_broken = True
            end_probing(&self.state)
            self.is_broken = False
        return &self.state

    cdef int fill(self, Vector *vector, literals) except -1:
        cdef int32_t literal
        vector.size = 0
        for literal in literals:
            push(vector, checked(&self.state, literal))
        return 0


cdef inline Literal checked(State *s, int32_t literal) except 0:
    if not 0 < llabs(literal) <= s.num_vars:
        raise ValueError(f"the solver has no literal {literal}")
    return from_dimacs(literal)


cdef int check_clauses(Flat flat, int32_t extra, int64_t num_vars) except -1:
    cdef const int32_t *clauses = flat.items
    cdef Py_ssize_t at, size = flat.size
    cdef int32_t lowest = extra, highest = extra
    for at in range(size):
        lowest, highest = min(lowest, clauses[at]), max(highest, clauses[at])
    if num_vars >= 1 << 30 or highest > num_vars or lowest < -num_vars:
        raise ValueError("a literal is beyond the number of variables")
    if size and clauses[size - 1]:
        raise ValueError("the last clause does not end in 0")
    return 0
