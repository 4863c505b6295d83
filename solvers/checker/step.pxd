# The current clause, as a set. Its first literal stays first, because RAT takes it as the pivot.

from libc.stdint cimport uint64_t

from solvers.checker.state cimport State
from solvers.checker.variables cimport variable_named
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, literal_of, negate
from solvers.native.memory cimport pop, push


cdef inline int begin_step(State *s) except -1 nogil:
    while s.step.size:
        s.is_in_step[pop(&s.step)] = False
    s.is_tautology = False
    s.clock.ticks += 1
    return poll(&s.clock)


cdef inline int include_literal(State *s, uint64_t number, bint positive) except -1 nogil:
    cdef Literal literal = literal_of(variable_named(s, number), positive)
    if not s.is_in_step[literal]:
        push(&s.step, literal)
        s.is_in_step[literal] = True
        s.is_tautology |= s.is_in_step[negate(literal)]
    s.clock.ticks += 2
    return poll(&s.clock)
