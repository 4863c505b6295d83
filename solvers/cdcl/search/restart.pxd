# Focused mode restarts when recent learnt clauses are worse than usual (Biere and Fröhlich,
# 2015). Stable mode restarts seldom, at the steps of the Luby sequence.

from libc.stdint cimport uint32_t

from solvers.cdcl.search.trail cimport backtrack, decision_at
from solvers.cdcl.search.vsids cimport highest_unassigned
from solvers.cdcl.state cimport QUERY_LEVEL, Average, Schedule, State
from solvers.native.literals cimport variable_of


cdef inline void note_glue(State *s, uint32_t glue) noexcept nogil:
    if not s.is_stable:
        update_average(&s.schedule.fast_glue, glue, 0.03)
        update_average(&s.schedule.slow_glue, glue, 1e-5)


cdef inline void update_average(Average *average, double sample, double rate) noexcept nogil:
    """An exponential moving average, corrected for having started at zero."""
    average.biased += rate * (sample - average.biased)
    average.weight += rate * (1 - average.weight)
    average.value = average.biased / average.weight


cdef inline bint restart_is_due(State *s) noexcept nogil:
    return (
        s.level > QUERY_LEVEL
        and s.counts.conflicts >= s.schedule.next_restart
        and (s.is_stable or s.schedule.fast_glue.value > 1.1 * s.schedule.slow_glue.value)
    )


cdef inline void restart(State *s) noexcept nogil:
    """Decisions that would be made again stay (van der Tak, Ramos and Heule, 2011)."""
    cdef double upcoming = s.heap.scores[highest_unassigned(s)]
    cdef uint32_t kept = QUERY_LEVEL
    while kept < s.level and s.heap.scores[variable_of(decision_at(s, kept + 1))] > upcoming:
        kept += 1
    backtrack(s, kept)
    s.counts.restarts += 1
    if s.is_stable:
        advance_luby(&s.schedule)
    schedule_restart(s)


cdef inline void reset_restarts(State *s) noexcept nogil:
    s.schedule.luby_step = s.schedule.luby_length = 1
    schedule_restart(s)


cdef inline void schedule_restart(State *s) noexcept nogil:
    s.schedule.next_restart = s.counts.conflicts + (
        s.schedule.luby_length * s.options.inprocess_interval if s.is_stable
        else s.options.restart_interval
    )


cdef inline void advance_luby(Schedule *schedule) noexcept nogil:
    """Knuth's reluctant doubling: 1, 1, 2, 1, 1, 2, 4, ..."""
    if schedule.luby_step & -schedule.luby_step == schedule.luby_length:
        schedule.luby_step += 1
        schedule.luby_length = 1
    else:
        schedule.luby_length *= 2
