# Unit propagation over two watched literals. When it ends without a conflict, a clause with
# a false watch has a true literal that was assigned no later.

from libc.stdint cimport UINT32_MAX, int8_t, int64_t, uint32_t

from solvers.cdcl.search.trail cimport assign
from solvers.cdcl.state cimport Clause, State, Watch, WatchList
from solvers.cdcl.sums.propagate cimport visit_sums
from solvers.cdcl.watches cimport append_watch, is_binary, watched_clause
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, negate


cdef inline int propagate(State *s) except -1 nogil:
    """1 at a fixed point; 0 when a clause or an inequality is false, which is then `s.conflict`."""
    return propagate_up_to(s, UINT32_MAX)


cdef inline int propagate_up_to(State *s, uint32_t position) except -1 nogil:
    while s.propagated < min(s.trail_size, position) and not s.conflict:
        poll(&s.clock)
        s.propagated += 1
        s.counts.propagations += 1
        visit_watches(s, negate(s.trail[s.propagated - 1]))
        if s.sums.size and not s.conflict:
            visit_sums(s)
    return not s.conflict


cdef inline int visit_watches(State *s, Literal falsified) except -1 nogil:
    cdef WatchList *watches = &s.watches[falsified]
    cdef Watch *read = watches.items
    cdef Watch *write = read
    cdef Watch *end = read + watches.size
    cdef int8_t *values = s.values
    cdef uint32_t *arena = s.arena.items
    cdef int64_t ticks = 1 + watches.size // 8
    cdef Watch watch
    cdef Clause *clause
    cdef Literal *literals
    cdef Literal other
    cdef uint32_t found
    while read != end:
        watch = write[0] = read[0]
        read += 1
        write += 1
        if values[watch.blocker] > 0:
            continue
        if is_binary(watch):
            if values[watch.blocker]:
                s.conflict = watched_clause(watch)
                break
            assign(s, watch.blocker, watched_clause(watch), falsified)
            continue
        ticks += 1
        clause = <Clause *>(arena + watched_clause(watch))
        literals = clause.literals
        other = literals[0] ^ literals[1] ^ falsified
        if values[other] > 0:
            (write - 1).blocker = other
            continue
        found = find_unfalsified(clause, values)
        literals[0] = other
        if found:
            literals[1] = literals[found]
            literals[found] = falsified
            append_watch(&s.store, &s.watches[literals[1]], Watch(other, watch.tag))
            write -= 1
            ticks += 1
            continue
        literals[1] = falsified
        ticks += clause.size // 16
        if values[other]:
            s.conflict = watched_clause(watch)
            break
        assign(s, other, watched_clause(watch), 0)
    while read != end:
        write[0] = read[0]
        read += 1
        write += 1
    watches.size = write - watches.items
    s.clock.ticks += ticks
    return 0


cdef inline uint32_t find_unfalsified(Clause *clause, const int8_t *values) noexcept nogil:
    """The index of an unwatched literal that is not false, or 0.

    Going on from the last find keeps long clauses from taking quadratic time (Gent, 2013).
    """
    cdef Literal *literals = clause.literals
    cdef uint32_t at, resume = clause.resume
    for at in range(resume, clause.size):
        if values[literals[at]] >= 0:
            clause.resume = at
            return at
    for at in range(2, resume):
        if values[literals[at]] >= 0:
            clause.resume = at
            return at
    return 0
