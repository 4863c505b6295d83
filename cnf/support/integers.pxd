# A growing array of 32-bit integers.

from libc.stdint cimport int32_t
from libc.stdlib cimport realloc


cdef struct Integers:
    int32_t *items
    Py_ssize_t size, capacity


cdef inline int append(Integers *integers, int32_t item) except -1:
    cdef void *moved
    if integers.size == integers.capacity:
        moved = realloc(integers.items, (2 * integers.capacity + 64) * sizeof(int32_t))
        if moved == NULL:
            raise MemoryError
        integers.items, integers.capacity = <int32_t *>moved, 2 * integers.capacity + 64
    integers.items[integers.size] = item
    integers.size += 1
    return 0


cdef inline bytes as_bytes(Integers *integers, Py_ssize_t start):
    if start == integers.size:
        return b""
    return (<char *>(integers.items + start))[:(integers.size - start) * sizeof(int32_t)]
