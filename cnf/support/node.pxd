# What every sentence is made of. Compiled code reads these fields directly.

from libc.stdint cimport int64_t


cdef class Node:
    cdef readonly tuple args
    cdef readonly object _detail  # a symbol's name, a constant's value or a cardinality bound
    cdef readonly int64_t _size  # nodes, counting a shared one each time, up to 2 ** 61
    cdef Py_hash_t digest


cpdef Node make(type kind, detail, tuple args)
