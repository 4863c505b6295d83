# The node of each component met so far. Keys are compared whole, so a hash never decides a count.
# When it is full the cache is emptied, which loses time and nothing else.

cdef enum:
    NO_NODE = 0x7FFFFFFF
    FEWEST_SLOTS = 1024


cdef struct Slot:
    uint32_t digest
    uint32_t entry  # in `entries`: the node, the key's length in words, the key. 0 when empty


cdef struct Cache:
    Slot *slots
    size_t num_slots, used, most_bytes
    Vector entries, key
    uint32_t digest  # of `key`


cdef int encode_key(Cache *cache, const uint32_t *component) except -1:
    """Delta-encode the variables, a 0 and the shortened clauses, seven bits to a byte."""
    cdef uint32_t at, item, before = 0, clauses = HEADER + component[NUM_VARIABLES]
    cdef uint64_t digest = 0
    reserve(&cache.key, 2 * length_of(component))
    cdef uint8_t *end = <uint8_t *>cache.key.items
    for at in range(HEADER, clauses):
        end, before = encode_gap(end, component[at] - before), component[at]
    end, before = encode_gap(end, 0), 0
    for at in range(clauses, length_of(component)):
        if component[at] & 1:
            item = (component[at] >> 1) + 1
            end, before = encode_gap(end, item - before), item
    memset(end, 0, 3)
    cache.key.size = (end - <uint8_t *>cache.key.items + 3) // 4
    for at in range(cache.key.size):
        digest = (digest ^ digest >> 29 ^ cache.key.items[at]) * 0x9E3779B97F4A7C15ULL
    cache.digest = digest >> 32
    return 0


cdef inline uint8_t *encode_gap(uint8_t *end, uint32_t gap) noexcept:
    while gap > 127:
        end[0] = gap & 127 | 128
        end, gap = end + 1, gap >> 7
    end[0] = gap
    return end + 1


cdef uint32_t look_up(Cache *cache, const uint32_t *component) except? NO_NODE:
    cdef size_t index
    cdef uint32_t *entry
    if not cache.used:
        return NO_NODE
    encode_key(cache, component)
    index = cache.digest & cache.num_slots - 1
    while cache.slots[index].entry:
        entry = cache.entries.items + cache.slots[index].entry
        if (cache.slots[index].digest == cache.digest and entry[1] == cache.key.size
                and not memcmp(entry + 2, cache.key.items, 4 * cache.key.size)):
            return entry[0]
        index = index + 1 & cache.num_slots - 1
    return NO_NODE


cdef int store(Cache *cache, const uint32_t *component, uint32_t node) except -1:
    cdef Vector *entries = &cache.entries
    encode_key(cache, component)
    if not cache.used or 4 * entries.size + sizeof(Slot) * cache.num_slots > cache.most_bytes:
        cache.used, entries.size = 0, 1
        resize(cache, FEWEST_SLOTS)
    elif 2 * cache.used > cache.num_slots:
        resize(cache, 2 * cache.num_slots)
    reserve(entries, entries.size + 2 + cache.key.size)
    entries.items[entries.size], entries.items[entries.size + 1] = node, cache.key.size
    memcpy(entries.items + entries.size + 2, cache.key.items, 4 * cache.key.size)
    insert_slot(cache, Slot(cache.digest, entries.size))
    entries.size += 2 + cache.key.size
    cache.used += 1
    return 0


cdef int resize(Cache *cache, size_t num_slots) except -1:
    cdef Slot *old = cache.slots
    cdef Slot *slots = NULL
    cdef size_t at, kept = cache.num_slots if cache.used else 0
    enlarge(&slots, 0, num_slots, sizeof(Slot))
    cache.slots, cache.num_slots = slots, num_slots
    for at in range(kept):
        if old[at].entry:
            insert_slot(cache, old[at])
    free(old)
    return 0


cdef inline void insert_slot(Cache *cache, Slot slot) noexcept:
    cdef size_t index = slot.digest & cache.num_slots - 1
    while cache.slots[index].entry:
        index = index + 1 & cache.num_slots - 1
    cache.slots[index] = slot
