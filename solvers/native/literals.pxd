# Inside the solvers, variable v is the literal 2v and its negation is 2v + 1.
# Variables count from 1, so the literal 0 can stand for "none".

from libc.stdint cimport int32_t, uint32_t

ctypedef uint32_t Literal
ctypedef uint32_t Variable


cdef inline Variable variable_of(Literal literal) noexcept nogil:
    return literal >> 1


cdef inline Literal negate(Literal literal) noexcept nogil:
    return literal ^ 1


cdef inline Literal literal_of(Variable variable, bint positive) noexcept nogil:
    return 2 * variable + (not positive)


cdef inline bint is_positive(Literal literal) noexcept nogil:
    return not literal & 1


cdef inline Literal from_dimacs(int32_t number) noexcept nogil:
    return 2 * <Literal>number if number > 0 else 2 * (0 - <Literal>number) + 1


cdef inline int32_t to_dimacs(Literal literal) noexcept nogil:
    return -<int32_t>(literal >> 1) if literal & 1 else <int32_t>(literal >> 1)
