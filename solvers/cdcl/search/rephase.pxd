# Rephasing: stable mode periodically resets the saved phases, to diversify the search. It cycles
# through the best trail, the result of local search, and all true or all false.

from libc.stdint cimport int64_t

from solvers.cdcl.schedule cimport effort_limit, finish_technique
from solvers.cdcl.search.phases cimport set_phase
from solvers.cdcl.search.trail cimport backtrack
from solvers.cdcl.search.walk cimport walk_from_phases
from solvers.cdcl.state cimport QUERY_LEVEL, State
from solvers.native.literals cimport Variable

cdef enum:
    WALKING_PERCENT = 5


cdef inline bint rephasing_is_due(State *s) noexcept nogil:
    return s.is_stable and s.options.rephase and s.counts.conflicts >= s.schedule.rephase.next


cdef inline int rephase(State *s) except -1 nogil:
    cdef int64_t turn = s.counts.rephasings % 6
    cdef Variable variable
    s.counts.rephasings += 1
    backtrack(s, QUERY_LEVEL)
    for variable in range(1, s.num_vars + 1):
        if turn % 3 == 2:
            set_phase(s, variable, turn == 2)
        elif turn % 3 == 0 and s.phases.best[variable]:
            set_phase(s, variable, s.phases.best[variable] > 0)
    s.phases.target_size = 0
    if turn % 3 == 0:
        s.phases.best_size = 0
    if turn % 3 == 1:
        walk_from_phases(s, effort_limit(s, &s.schedule.rephase, WALKING_PERCENT))
        finish_technique(s, &s.schedule.rephase, 0)
    s.schedule.rephase.next = (
        s.counts.conflicts + s.options.inprocess_interval * (s.counts.rephasings + 1)
    )
    return 0
