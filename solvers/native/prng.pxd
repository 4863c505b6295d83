# Random numbers with explicit state (splitmix64), the same on every platform.

from libc.stdint cimport uint32_t, uint64_t


cdef inline uint64_t random_bits(uint64_t *state) noexcept nogil:
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = state[0]
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint32_t random_below(uint64_t *state, uint32_t bound) noexcept nogil:
    return <uint32_t>(((random_bits(state) >> 32) * bound) >> 32)


cdef inline double random_fraction(uint64_t *state) noexcept nogil:
    """At least 0 and below 1."""
    return (random_bits(state) >> 11) * (1.0 / 9007199254740992.0)
