from libc.stdint cimport int64_t

from solvers.cdcl.reuse.model cimport Model
from solvers.cdcl.state cimport State
from solvers.native.memory cimport Vector


cdef class Solver:
    cdef State state
    cdef readonly bint is_broken
    cdef readonly size_t variables_done  # by `forced`, for the progress display
    cdef bint has_model
    cdef object write_proof
    cdef list snapshots  # the last Model made from each slot of the pool

    cpdef solve(self, assumptions, budget=*, int64_t conflicts=*)
    cpdef Model model(self)
    cdef State *begin(self, budget) except NULL
    cdef State *begin_probing(self, literals, budget) except NULL
    cdef list lists_in_scratch(self)
    cdef int fill(self, Vector *vector, literals) except -1
