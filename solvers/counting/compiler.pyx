"""Clauses to a decision-DNNF circuit, and the passes over it. Each part is a file of its own."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from solvers.native.buffers cimport read_int32, write_uint8
from solvers.native.prng cimport random_bits
from solvers.native.clock cimport Clock, poll, start_clock
from solvers.native.literals cimport Literal, Variable, negate, to_dimacs, variable_of
from solvers.native.memory cimport Pool, Vector, enlarge, free_pool, pop, push, reserve, take
from solvers.native.table cimport Table, build_table

from cnf.errors import UndecidedError

cdef enum:
    # The roles of variables, as in roles.py.
    HIDDEN = 0
    SHOWN = 1
    SUMMED = 3

include "dnnf.pxi"
include "residual.pxi"
include "cache.pxi"
include "search.pxi"
