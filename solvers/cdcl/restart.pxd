# Restart when recent learnt clauses are worse than usual (Biere and Fröhlich, 2015).

from libc.stdint cimport uint32_t

from solvers.cdcl.state cimport QUERY_LEVEL, Average, State
from solvers.cdcl.trail cimport backtrack


cdef inline void note_glue(State *s, uint32_t glue) noexcept nogil:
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
        and s.schedule.fast_glue.value > 1.1 * s.schedule.slow_glue.value
    )


cdef inline void restart(State *s) noexcept nogil:
    s.counts.restarts += 1
    s.schedule.next_restart = s.counts.conflicts + s.schedule.restart_interval
    backtrack(s, QUERY_LEVEL)
