# Integers of any size, as `width` digits in base 2**62, the most significant first. Only the first
# digit has a sign. Nearly always there is just one.

from libc.stdint cimport int64_t, uint32_t

cdef enum:
    DIGIT_BITS = 62


cdef inline void copy_number(int64_t *target, const int64_t *source, uint32_t width) noexcept nogil:
    cdef uint32_t at
    target[0] = source[0]
    for at in range(1, width):
        target[at] = source[at]


cdef inline void add_multiple(int64_t *target, int64_t sign, const int64_t *amount,
                              uint32_t width) noexcept nogil:
    """`sign` is 1 or -1."""
    cdef int64_t carry = 0, base = 1LL << DIGIT_BITS
    while width > 1:
        width -= 1
        target[width] += sign * amount[width] + carry
        carry = -1 if target[width] < 0 else target[width] >= base
        target[width] -= carry * base
    target[0] += sign * amount[0] + carry


cdef inline bint is_less(const int64_t *left, const int64_t *right, uint32_t width) noexcept nogil:
    cdef uint32_t at = 0
    while at + 1 < width and left[at] == right[at]:
        at += 1
    return left[at] < right[at]
