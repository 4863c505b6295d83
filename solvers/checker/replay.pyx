"""Takes a proof's steps in order, and checks every one up to the first conflict."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.object cimport PyObject
from libc.stdint cimport int32_t
from libc.string cimport memset

from solvers.checker.clauses cimport add_clause, delete_clause
from solvers.checker.reader cimport ADDITION, DELETION, END, MALFORMED, Reader, read_step
from solvers.checker.rules cimport is_redundant
from solvers.checker.state cimport State, free_state
from solvers.checker.step cimport begin_step, include_literal
from solvers.native.clock cimport start_clock
from solvers.native.literals cimport from_dimacs, variable_of

from solvers.budget import measure

cdef enum Outcome:
    REFUTED
    UNFINISHED
    UNJUSTIFIED
    UNREADABLE


cdef class ReadProgress:
    """Holds the reader, so that another thread can read its progress, even after the check."""

    cdef Reader reader
    cdef const unsigned char *start

    def bytes_read(self):
        return self.reader.at - self.start


def replay(literals, bytes proof not None, bint is_binary, budget):
    """Whether the proof refutes these clauses, each closed by 0, and the reason."""
    cdef const unsigned char *start = proof
    cdef ReadProgress progress = ReadProgress()
    cdef Reader *reader = &progress.reader
    cdef State state
    cdef Py_buffer flat
    cdef int outcome
    progress.start = start
    progress.reader = Reader(at=start, end=start + len(proof), is_binary=is_binary, steps=0,
                             line=1, step_line=1, fault=NULL)
    measure("bytes checked", progress.bytes_read, len(proof))
    memset(&state, 0, sizeof(State))
    start_clock(&state.clock, <PyObject *>budget)
    PyObject_GetBuffer(literals, &flat, PyBUF_SIMPLE)
    try:
        with nogil:
            add_formula(&state, <const int32_t *>flat.buf, flat.len // sizeof(int32_t))
            outcome = check_steps(&state, reader)
        return outcome == REFUTED, describe(outcome, &state, reader)
    finally:
        PyBuffer_Release(&flat)
        free_state(&state)


cdef int add_formula(State *s, const int32_t *flat, size_t size) except -1 nogil:
    cdef size_t at
    for at in range(size):
        if s.is_refuted:
            break
        if flat[at]:
            include_literal(s, variable_of(from_dimacs(flat[at])), flat[at] > 0)
        else:
            add_clause(s)
            begin_step(s)
    return 0


cdef int check_steps(State *s, Reader *reader) except -1 nogil:
    """Steps after the conflict need no reason, but a damaged file is still refused."""
    cdef int kind
    while True:
        kind = read_step(reader, s)
        if kind == END:
            return REFUTED if s.is_refuted else UNFINISHED
        if kind == MALFORMED:
            return UNREADABLE
        if kind == DELETION and not s.is_refuted:
            delete_clause(s)
        elif kind == ADDITION and not s.is_refuted:
            if not is_redundant(s):
                return UNJUSTIFIED
            add_clause(s)


cdef str describe(int outcome, State *s, Reader *reader):
    if outcome == REFUTED:
        return "the empty clause follows, and every step up to it holds"
    if outcome == UNFINISHED:
        return "every step holds, but the proof never derives the empty clause"
    location = f"step {reader.steps}" + ("" if reader.is_binary else f", line {reader.step_line}")
    if outcome == UNREADABLE:
        return f"{location}: {reader.fault.decode('ascii')}"
    if s.step.size == 0:
        return f"{location}: the empty clause does not follow by unit propagation"
    return f"{location}: the clause is neither RUP nor RAT on its first literal"
