# The inprocessing schedule. Each technique gets a bounded share of the search's effort.

from libc.stdint cimport int64_t

from solvers.cdcl.state cimport Technique, State


cdef inline int64_t search_ticks(State *s) noexcept nogil:
    return s.clock.ticks - s.schedule.inprocessing_ticks


cdef inline int64_t ticks_for_conflicts(State *s, int64_t conflicts) noexcept nogil:
    """The ticks after which a limit of this many conflicts also counts as reached. Where each
    conflict takes milliseconds, waiting for the conflicts alone would take too long."""
    return conflicts * (2500 + <int64_t>s.arena.size // 100)


cdef inline int64_t effort_limit(State *s, Technique *technique, int percent) noexcept nogil:
    """Ticks for one run of the technique: a share of the search since its last run."""
    cdef int64_t searched = search_ticks(s) - technique.searched
    technique.searched += searched
    return searched * percent // 100


cdef inline void finish_technique(State *s, Technique *technique, int64_t intervals) noexcept nogil:
    s.schedule.inprocessing_ticks = s.clock.ticks - technique.searched
    technique.next = s.counts.conflicts + intervals * s.options.inprocess_interval
