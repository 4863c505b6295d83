"""The compiled parts of covering: greedy construction, shrinking and counting.

A row is a model, with a byte for each variable. Variable 0 is always true, so the literal 0 pads
a tuple of fewer than three literals. A column is the set of rows that hold a literal, as bits.
A tuple is covered if its columns intersect, so nothing is stored for each tuple.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from solvers.native.buffers cimport items_of, read_int32, write_int64, write_uint8
from solvers.native.clock cimport Clock, poll, start_clock
from solvers.native.literals cimport Literal, literal_of, negate, variable_of
from solvers.native.prng cimport random_below

from math import comb

import numpy as np


cdef struct Tuple:
    Literal a, b, c


cdef inline bint holds(const uint8_t *row, Literal literal) noexcept:
    return row[literal >> 1] ^ (literal & 1)


cdef inline uint64_t bit_of(size_t row) noexcept:
    return <uint64_t>1 << (row & 63)


cdef inline int lowest_bit(uint64_t word) noexcept:
    """Its index, as the population count of the bits below it."""
    word = (word - 1) & ~word
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56


cdef inline uint64_t *words_of(columns) except? NULL:
    return <uint64_t *>items_of(columns, 2, "LQ", sizeof(uint64_t), 0)


include "repair.pxi"
include "greedy.pxi"
include "coverage.pxi"
include "shrinking.pxi"
include "counting.pxi"
