# The CDCL loop, and the model repair that is tried before it when models are kept.

from solvers.cdcl.reuse.repair cimport keep_model, repair_model
from solvers.cdcl.search.analyze cimport learn_from_conflict
from solvers.cdcl.search.assume cimport assume_next, assumptions_are_due, can_learn
from solvers.cdcl.search.decide cimport decide
from solvers.cdcl.search.modes cimport switch_is_due, switch_mode
from solvers.cdcl.search.propagate cimport propagate
from solvers.cdcl.search.reduce cimport reduce_learnt_clauses, reduction_is_due
from solvers.cdcl.search.rephase cimport rephase, rephasing_is_due
from solvers.cdcl.search.restart cimport restart, restart_is_due
from solvers.cdcl.simplify.eliminate cimport eliminate, elimination_is_due
from solvers.cdcl.simplify.extend cimport extend_model
from solvers.cdcl.simplify.vivify cimport vivification_is_due, vivify
from solvers.cdcl.state cimport ROOT_LEVEL, SATISFIABLE, UNDECIDED, UNSATISFIABLE, State


cdef inline int find_model(State *s) except -1 nogil:
    if s.pool.has_latest and repair_model(s) == SATISFIABLE:
        return SATISFIABLE
    s.phases.target_size = s.phases.best_size = 0
    cdef int outcome = search(s)
    if outcome != SATISFIABLE:
        return outcome
    extend_model(s)
    if s.pool.is_kept:
        keep_model(s, s.pool.latest, 0)
    return SATISFIABLE


cdef inline bint limit_is_reached(State *s) noexcept nogil:
    """A call with a limit may be followed by others, so it ends before any elimination."""
    return s.schedule.last_conflict and (
        s.counts.conflicts >= s.schedule.last_conflict
        or s.clock.ticks >= s.schedule.last_tick
        or elimination_is_due(s)
    )


cdef inline int search(State *s) except -1 nogil:
    while not s.refuted and not s.false_assumption:
        if not propagate(s):
            if not can_learn(s):
                s.refuted = s.level == ROOT_LEVEL
                break
            learn_from_conflict(s)
        elif assumptions_are_due(s):
            assume_next(s)
        elif s.trail_size + s.counts.eliminated_variables == s.num_vars:
            return SATISFIABLE
        elif limit_is_reached(s):
            return UNDECIDED
        elif reduction_is_due(s):
            reduce_learnt_clauses(s)
        elif switch_is_due(s):
            switch_mode(s)
        elif restart_is_due(s):
            restart(s)
        elif rephasing_is_due(s):
            rephase(s)
        elif vivification_is_due(s):
            vivify(s)
        elif elimination_is_due(s):
            eliminate(s)
        else:
            decide(s)
    return UNSATISFIABLE
