# The clause behind an inequality's propagation or conflict, made only when analysis asks for it.
#
# The false literals that the inequality had counted at that time are such a clause, and all that it
# propagated then share them. Where weights differ, some may not be needed, and a shorter copy goes
# into `s.sums.reasons`, which lasts until the next backtrack. When that is full, none is made.

from libc.stdint cimport int64_t, uint32_t

from solvers.cdcl.state cimport BY_SUM, Implication, Inequality, Span, State
from solvers.cdcl.sums.slack cimport weight_of
from solvers.cdcl.sums.wide cimport add_multiple, copy_number
from solvers.native.literals cimport Variable, variable_of
from solvers.native.memory cimport Vector, push_reserved


cdef inline Span reason_from_sum(State *s, Variable variable) noexcept nogil:
    """The implied literal is taken to be false, which makes the slack negative."""
    cdef Inequality *inequality = &s.sums.items[s.assignments[variable].reason - BY_SUM]
    cdef Implication implication = s.sums.implications[variable]
    cdef uint32_t at, width = inequality.width
    copy_number(inequality.spare, inequality.slack, width)
    for at in range(implication.depth, inequality.depth):
        add_multiple(inequality.spare, 1, weight_of(inequality, inequality.steps[at].term), width)
    add_multiple(inequality.spare, -1, weight_of(inequality, implication.term), width)
    return needed_literals(s, inequality, implication.depth)


cdef inline Span conflict_from_sum(State *s) noexcept nogil:
    """It has the literal that was counted last, since the slack was not negative before."""
    cdef Inequality *inequality = &s.sums.items[s.conflict - BY_SUM]
    copy_number(inequality.spare, inequality.slack, inequality.width)
    return needed_literals(s, inequality, inequality.depth)


cdef inline Span needed_literals(State *s, Inequality *inequality, uint32_t depth) noexcept nogil:
    """Of the first `depth` false literals, enough to keep the slack in `spare` negative.

    The latest are left out first, so that the learnt clause jumps further back.
    """
    cdef Vector *reasons = &s.sums.reasons
    cdef size_t start = reasons.size
    cdef int64_t *weight = weight_of(inequality, inequality.size - 1)
    s.clock.ticks += 1 + inequality.depth // 4
    if start + depth > reasons.capacity or not can_spare(inequality, weight):
        return Span(inequality.falsified, depth)
    while depth:
        depth -= 1
        if not s.assignments[variable_of(inequality.falsified[depth])].level:
            break
        weight = weight_of(inequality, inequality.steps[depth].term)
        if can_spare(inequality, weight):
            add_multiple(inequality.spare, 1, weight, inequality.width)
        else:
            push_reserved(reasons, inequality.falsified[depth])
    return Span(reasons.items + start, reasons.size - start)


cdef inline bint can_spare(Inequality *inequality, const int64_t *weight) noexcept nogil:
    add_multiple(inequality.spare, 1, weight, inequality.width)
    cdef bint stays_negative = inequality.spare[0] < 0
    add_multiple(inequality.spare, -1, weight, inequality.width)
    return stays_negative
