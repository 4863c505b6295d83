# Each clause is watched by its first two literals. The lists are carved from large slabs in
# powers of two, so that millions of them need no malloc each and are freed at once.

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from solvers.cdcl.arena cimport clause_at
from solvers.cdcl.state cimport Clause, ClauseRef, State, Watch, WatchList, WatchStore
from solvers.native.literals cimport Literal
from solvers.native.memory cimport take

cdef enum:
    SLAB_WATCHES = 16384


cdef inline ClauseRef watched_clause(Watch watch) noexcept nogil:
    return watch.tag >> 1


cdef inline bint is_binary(Watch watch) noexcept nogil:
    return watch.tag & 1


cdef inline int watch_clause(State *s, ClauseRef ref) except -1 nogil:
    cdef Clause *clause = clause_at(s, ref)
    cdef Literal first = clause.literals[0], second = clause.literals[1]
    cdef uint32_t tag = 2 * ref + (clause.size == 2)
    append_watch(&s.store, &s.watches[first], Watch(second, tag))
    return append_watch(&s.store, &s.watches[second], Watch(first, tag))


cdef inline int append_watch(WatchStore *store, WatchList *watches, Watch watch) except -1 nogil:
    if watches.size == watches.capacity:
        double_list(store, watches)
    watches.items[watches.size] = watch
    watches.size += 1
    return 0


cdef inline int double_list(WatchStore *store, WatchList *watches) except -1 nogil:
    cdef uint32_t power = 1
    while 1U << power <= watches.capacity:
        power += 1
    cdef Watch *items = take_list(store, power)
    if watches.capacity:
        memcpy(items, watches.items, watches.size * sizeof(Watch))
        memcpy(watches.items, &store.spare[power - 1], sizeof(void *))
        store.spare[power - 1] = watches.items
    watches.items = items
    watches.capacity = 1U << power
    return 0


cdef inline Watch *take_list(WatchStore *store, uint32_t power) except NULL nogil:
    cdef size_t size = 1U << power
    cdef Watch *items = <Watch *>store.spare[power]
    if items != NULL:
        memcpy(&store.spare[power], items, sizeof(void *))
        return items
    if size > SLAB_WATCHES // 8:
        return <Watch *>take(&store.slabs, size, sizeof(Watch))
    if size > store.unused_size:
        store.unused = <Watch *>take(&store.slabs, SLAB_WATCHES, sizeof(Watch))
        store.unused_size = SLAB_WATCHES
    store.unused_size -= size
    store.unused += size
    return store.unused - size
