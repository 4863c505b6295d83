"""The compiled part of the conversion to CNF. `tseitin.pxi` says which method is used when."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int8_t, int32_t
from libc.stdlib cimport abs, free

from cnf.support.integers cimport Integers, append, as_bytes
from cnf.support.node cimport Node

from cnf import sentence as tree
from cnf.encoding import cardinality, flat, templates, weights
from cnf.linear import LinearGate
from cnf.parsing import fast_parser
from cnf.rewriting.junctions import conjuncts
from cnf.support import fast_paths

cdef object Symbol = tree.Symbol, Constant = tree.Constant, Cardinality = tree.Cardinality
cdef object Not = tree.Not, And = tree.And, Or = tree.Or, Xor = tree.Xor
cdef object Implies = tree.Implies, Iff = tree.Iff
cdef object ClauseOutline = fast_parser.ClauseOutline
cdef int32_t ALWAYS = flat.ALWAYS
cdef bint FAST_PATHS = fast_paths.ENABLED

include "shapes.pxi"
include "assumptions.pxi"
include "circuit.pxi"
include "tseitin.pxi"
include "neighbours.pxi"
