# Up to 64 models, kept from call to call. Each is stored twice: as a row of bits, which is quick
# to copy, and as one bit in every variable's column, so that one AND tests them all.
# Those in `valid` satisfy every clause and the context. The `latest` is kept even when it does
# not, to be repaired.

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from solvers.cdcl.state cimport ModelPool, State
from solvers.native.literals cimport Literal, Variable, variable_of
from solvers.native.memory cimport Vector, enlarge

cdef enum:
    POOL_SIZE = 64


cdef inline int enlarge_pool(ModelPool *pool, size_t old, size_t capacity) except -1 nogil:
    cdef uint64_t *rows = NULL
    cdef size_t width = capacity // 64 + 1
    cdef int slot
    enlarge(&pool.columns, old, capacity, sizeof(uint64_t))
    enlarge(&rows, 0, POOL_SIZE * width, sizeof(uint64_t))
    for slot in range(POOL_SIZE if pool.width else 0):
        memcpy(rows + slot * width, row_of(pool, slot), pool.width * sizeof(uint64_t))
    free(pool.rows)
    pool.rows, pool.width = rows, width
    return 0


cdef inline uint64_t *row_of(ModelPool *pool, uint32_t slot) noexcept nogil:
    return pool.rows + slot * pool.width


cdef inline bint holds_in(const uint64_t *row, Literal literal) noexcept nogil:
    return (row[literal >> 7] >> (variable_of(literal) & 63) ^ literal) & 1


cdef inline uint64_t models_with(State *s, Literal literal) noexcept nogil:
    return s.pool.columns[variable_of(literal)] ^ -<uint64_t>(literal & 1)


cdef inline uint64_t models_with_any(State *s, Literal *literals, size_t size) noexcept nogil:
    cdef uint64_t models = 0
    cdef size_t at
    for at in range(size):
        models |= models_with(s, literals[at])
    return models


cdef inline uint64_t valid_models_with_all(State *s, Vector *literals) noexcept nogil:
    cdef uint64_t models = s.pool.valid
    cdef size_t at
    for at in range(literals.size if models else 0):
        models &= models_with(s, literals.items[at])
    return models


cdef inline uint32_t lowest_bit(uint64_t bits) noexcept nogil:
    """The index of the lowest set bit, by a popcount: a loop would mispredict branches."""
    bits = ~bits & (bits - 1)
    bits -= bits >> 1 & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
    return ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


cdef inline uint32_t nearest_model(State *s, uint32_t start) noexcept nogil:
    """A valid one that disagrees least with the trail from `start` on. Ties go round-robin."""
    cdef uint64_t digits[32]  # 64 binary counters, side by side
    cdef uint64_t carry, nearest = s.pool.valid
    cdef uint32_t position, index, used = 0
    for position in range(start, s.trail_size):
        carry, index = ~models_with(s, s.trail[position]), 0
        while carry:
            if index == used:
                digits[index], used = 0, used + 1
            digits[index], carry = digits[index] ^ carry, digits[index] & carry
            index += 1
    while used:
        used -= 1
        nearest = nearest & ~digits[used] or nearest
    return lowest_bit(nearest & (~1ULL << s.pool.latest) or nearest)


cdef inline void store_model(State *s, uint32_t base, uint32_t start) noexcept nogil:
    """Store model `base` with the trail from `start` on applied, in a free slot or in its own."""
    cdef ModelPool *pool = &s.pool
    cdef uint32_t position, slot = base
    if pool.valid and ~pool.valid:
        slot = lowest_bit(~pool.valid)
        copy_model(pool, base, slot)
    for position in range(start, s.trail_size):
        if not holds_in(row_of(pool, slot), s.trail[position]):
            toggle(pool, slot, variable_of(s.trail[position]))
    if not pool.has_latest:
        fill_with(pool, slot, s.num_vars)
    pool.valid |= 1ULL << slot
    pool.latest = pool.found = slot
    pool.has_latest = True


cdef inline void fill_with(ModelPool *pool, uint32_t source, uint32_t num_vars) noexcept nogil:
    """Copy one model to every slot, since a later copy costs time for each differing bit."""
    cdef uint32_t slot
    cdef Variable variable
    for variable in range(1, num_vars + 1):
        pool.columns[variable] = -(pool.columns[variable] >> source & 1)
    for slot in range(<uint32_t>POOL_SIZE):
        if slot != source:
            memcpy(row_of(pool, slot), row_of(pool, source), pool.width * sizeof(uint64_t))


cdef inline void copy_model(ModelPool *pool, uint32_t source, uint32_t target) noexcept nogil:
    cdef uint64_t *wanted = row_of(pool, source)
    cdef uint64_t *row = row_of(pool, target)
    cdef size_t word
    for word in range(pool.width):
        while row[word] != wanted[word]:
            toggle(pool, target, 64 * word + lowest_bit(row[word] ^ wanted[word]))


cdef inline void toggle(ModelPool *pool, uint32_t slot, Variable variable) noexcept nogil:
    row_of(pool, slot)[variable >> 6] ^= 1ULL << (variable & 63)
    pool.columns[variable] ^= 1ULL << slot
