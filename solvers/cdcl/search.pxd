# The CDCL loop.

from solvers.cdcl.analyze cimport learn_from_conflict
from solvers.cdcl.assume cimport assume_next, assumptions_are_due
from solvers.cdcl.propagate cimport propagate
from solvers.cdcl.reduce cimport reduce_learnt_clauses, reduction_is_due
from solvers.cdcl.restart cimport restart, restart_is_due
from solvers.cdcl.state cimport QUERY_LEVEL, ROOT_LEVEL, SATISFIABLE, UNSATISFIABLE, State
from solvers.cdcl.trail cimport assign, open_level
from solvers.cdcl.vsids cimport highest_unassigned
from solvers.native.literals cimport Variable, literal_of


cdef inline int search(State *s) except -1 nogil:
    while not s.refuted and not s.clash:
        if not propagate(s):
            if s.level <= QUERY_LEVEL:
                s.refuted = s.level == ROOT_LEVEL
                break
            learn_from_conflict(s)
        elif assumptions_are_due(s):
            assume_next(s)
        elif s.trail_size == s.num_vars:
            return SATISFIABLE
        elif restart_is_due(s):
            restart(s)
        elif reduction_is_due(s):
            reduce_learnt_clauses(s)
        else:
            decide(s)
    return UNSATISFIABLE


cdef inline void decide(State *s) noexcept nogil:
    cdef Variable variable = highest_unassigned(s)
    s.counts.decisions += 1
    s.clock.ticks += 2
    open_level(s)
    assign(s, literal_of(variable, s.phases[variable]), 0, 0)
