# Picks the next decision: the variable by its score, and the value by its phases.

from solvers.cdcl.search.phases cimport phase_of
from solvers.cdcl.search.trail cimport decide_literal
from solvers.cdcl.search.vsids cimport highest_unassigned
from solvers.cdcl.state cimport State
from solvers.native.literals cimport Variable, literal_of


cdef inline void decide(State *s) noexcept nogil:
    cdef Variable variable = highest_unassigned(s)
    s.counts.decisions += 1
    s.clock.ticks += 2
    decide_literal(s, literal_of(variable, phase_of(s, variable)))
