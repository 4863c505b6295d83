# Allocation that raises MemoryError. Only the failing path takes the GIL.

from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset


cdef struct Pool:
    # Blocks that are freed together. Each starts with the address of the one before.
    void *newest


cdef struct Vector:
    uint32_t *items
    size_t size
    size_t capacity


cdef inline int out_of_memory() except -1 nogil:
    with gil:
        raise MemoryError("the solver ran out of memory")


cdef inline void *take(Pool *pool, size_t count, size_t width) except NULL nogil:
    """Zeroed room for `count` items, which lasts until `free_pool`."""
    cdef void **block = <void **>calloc(1, count * width + 2 * sizeof(void *))
    if block == NULL:
        out_of_memory()
    block[0] = pool.newest
    pool.newest = block
    return block + 2


cdef inline void free_pool(Pool *pool) noexcept nogil:
    cdef void *older
    while pool.newest != NULL:
        older = (<void **>pool.newest)[0]
        free(pool.newest)
        pool.newest = older


cdef inline int enlarge(void *array, size_t old, size_t new, size_t width) except -1 nogil:
    """Grow the array whose pointer is at `array`, and zero the new items."""
    cdef void **pointer = <void **>array
    # Fresh pages come zeroed, and cost nothing until they are used.
    cdef bint use_calloc = pointer[0] == NULL or new > 4 * old
    cdef void *moved = calloc(new, width) if use_calloc else realloc(pointer[0], new * width)
    if moved == NULL:
        out_of_memory()
    if not use_calloc:
        memset(<char *>moved + old * width, 0, (new - old) * width)
    elif pointer[0] != NULL:
        memcpy(moved, pointer[0], old * width)
        free(pointer[0])
    pointer[0] = moved
    return 0


cdef inline int reserve(Vector *vector, size_t capacity) except -1 nogil:
    cdef void *moved
    if capacity > vector.capacity:
        capacity = max(capacity, vector.capacity + vector.capacity // 2 + 4)
        moved = realloc(vector.items, capacity * sizeof(uint32_t))
        if moved == NULL:
            out_of_memory()
        vector.items = <uint32_t *>moved
        vector.capacity = capacity
    return 0


cdef inline int push(Vector *vector, uint32_t item) except -1 nogil:
    if vector.size == vector.capacity:
        reserve(vector, vector.size + 1)
    push_reserved(vector, item)
    return 0


cdef inline void push_reserved(Vector *vector, uint32_t item) noexcept nogil:
    vector.items[vector.size] = item
    vector.size += 1


cdef inline uint32_t pop(Vector *vector) noexcept nogil:
    vector.size -= 1
    return vector.items[vector.size]
