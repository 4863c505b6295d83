# Sorts items by 32-bit keys. It is stable, so every platform gets the same order.

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from solvers.native.memory cimport Vector, push, reserve

cdef enum:
    FEWEST_FOR_RADIX = 40


cdef struct Keyed:
    uint32_t key, item


cdef inline int push_keyed(Vector *vector, uint32_t key, uint32_t item) except -1 nogil:
    push(vector, key)
    return push(vector, item)


cdef inline Keyed *sort_keyed(Vector *vector) except? NULL nogil:
    """Sorts what `push_keyed` has put in the vector, lowest key first."""
    cdef size_t count = vector.size // 2
    if count < FEWEST_FOR_RADIX:
        insertion_sort(<Keyed *>vector.items, count)
    else:
        reserve(vector, 2 * vector.size)
        radix_sort(<Keyed *>vector.items, <Keyed *>vector.items + count, count)
    return <Keyed *>vector.items


cdef inline void insertion_sort(Keyed *pairs, size_t count) noexcept nogil:
    cdef size_t at, index
    cdef Keyed moving
    for at in range(1, count):
        moving, index = pairs[at], at
        while index and pairs[index - 1].key > moving.key:
            pairs[index] = pairs[index - 1]
            index -= 1
        pairs[index] = moving


cdef inline void radix_sort(Keyed *pairs, Keyed *spare, size_t count) noexcept nogil:
    cdef Keyed *source = pairs
    cdef Keyed *target = spare
    cdef uint32_t indices[256]
    cdef uint32_t shift, digit, total, varying = 0
    cdef size_t at
    for at in range(count):
        varying |= pairs[at].key ^ pairs[0].key
    for shift in range(0, 32, 8):
        if not varying >> shift & 255:
            continue
        memset(indices, 0, sizeof(indices))
        for at in range(count):
            indices[source[at].key >> shift & 255] += 1
        total = 0
        for digit in range(256):
            indices[digit], total = total, total + indices[digit]
        for at in range(count):
            digit = source[at].key >> shift & 255
            target[indices[digit]] = source[at]
            indices[digit] += 1
        source, target = target, source
    if source != pairs:
        memcpy(pairs, source, count * sizeof(Keyed))
