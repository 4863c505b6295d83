# Work beside the search gets a share of the search's own effort, so none can swamp it.

from libc.stdint cimport int64_t

from solvers.cdcl.state cimport Chore, State


cdef inline int64_t search_ticks(State *s) noexcept nogil:
    return s.clock.ticks - s.schedule.chore_ticks


cdef inline int64_t ticks_worth(State *s, int64_t conflicts) noexcept nogil:
    """What is put off for so many conflicts is due after this work too: where each conflict takes
    milliseconds, their number alone would make it wait far too long."""
    return conflicts * (2500 + <int64_t>s.arena.size // 100)


cdef inline int64_t allowance(State *s, Chore *chore, int percent) noexcept nogil:
    """Ticks for one run of the chore: a share of the search since its last."""
    cdef int64_t searched = search_ticks(s) - chore.searched
    chore.searched += searched
    return searched * percent // 100


cdef inline void finish_chore(State *s, Chore *chore, int64_t intervals) noexcept nogil:
    s.schedule.chore_ticks = s.clock.ticks - chore.searched
    chore.next = s.counts.conflicts + intervals * s.options.inprocess_interval
