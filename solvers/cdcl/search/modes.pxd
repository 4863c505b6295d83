# The search alternates between two modes (Oh, 2015). Focused mode restarts often and suits
# refutations. Stable mode seldom does, and suits finding models. Each gets the same effort.

from libc.stdint cimport int64_t

from solvers.cdcl.schedule cimport search_ticks
from solvers.cdcl.search.restart cimport reset_restarts
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.state cimport QUERY_LEVEL, Schedule, State


cdef inline bint switch_is_due(State *s) noexcept nogil:
    if not s.counts.mode_switches:
        return s.options.alternate and s.counts.conflicts >= s.options.inprocess_interval
    return search_ticks(s) >= s.schedule.next_switch


cdef inline void switch_mode(State *s) noexcept nogil:
    cdef Schedule *schedule = &s.schedule
    if not s.counts.mode_switches:
        schedule.first_mode = search_ticks(s) - schedule.first_mode
    s.counts.mode_switches += 1
    cdef int64_t turn = s.counts.mode_switches // 2 + 1
    schedule.next_switch = search_ticks(s) + schedule.first_mode * turn * turn
    backtrack(s, QUERY_LEVEL)
    s.is_stable = not s.is_stable
    reset_restarts(s)
