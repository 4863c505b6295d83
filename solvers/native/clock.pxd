# Effort is counted in ticks, each about one memory access, so that runs repeat exactly.
# The real clock is read only to stop, and never steers a search.

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from libc.stdint cimport int64_t

cdef enum:
    # A few milliseconds of work, and some tens when every tick misses the cache.
    TICKS_PER_POLL = 250000


cdef struct Clock:
    int64_t ticks
    int64_t next_poll
    PyObject *budget  # borrowed for the length of one call


cdef inline void start_clock(Clock *clock, PyObject *budget) noexcept nogil:
    clock.budget = budget
    clock.next_poll = clock.ticks + TICKS_PER_POLL


cdef inline int poll(Clock *clock) except -1 nogil:
    """Raises on a timeout or Ctrl-C, so call it only where the solver's state is consistent."""
    if clock.ticks >= clock.next_poll:
        consult_budget(clock)
    return 0


cdef inline int consult_budget(Clock *clock) except -1 nogil:
    clock.next_poll = clock.ticks + TICKS_PER_POLL
    with gil:
        PyErr_CheckSignals()
        (<object>clock.budget).check()
    return 0
