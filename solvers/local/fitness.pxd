# Counts true clauses for 64 individuals at once, one in each bit of a machine word.

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from solvers.local.flips cimport Walk
from solvers.native.clock cimport poll
from solvers.native.literals cimport Literal, variable_of


cdef inline int score_individuals(Walk *w, const uint8_t *genes, uint32_t count, uint64_t *columns,
                                  int64_t *fitness) except -1 nogil:
    """`genes` has `count` rows, at most 64. `columns` is room for a word a variable."""
    cdef uint32_t num_vars = w.table.num_vars, row, at, clause, digit
    cdef uint64_t digits[32]  # digits[d] has bit d of each individual's count of false clauses
    cdef uint64_t carry
    cdef Literal literal
    for at in range(num_vars):
        columns[at + 1] = 0
    for row in range(count):
        for at in range(num_vars):
            columns[at + 1] |= <uint64_t>genes[<size_t>row * num_vars + at] << row
        w.clock.ticks += 1 + num_vars // 8
        poll(&w.clock)
    for digit in range(32):
        digits[digit] = 0
    for clause in range(w.table.num_clauses):
        carry = ~0ULL
        for at in range(w.table.starts[clause], w.table.starts[clause + 1]):
            literal = w.table.literals[at]
            carry &= columns[variable_of(literal)] ^ (<uint64_t>(literal & 1) - 1)
        digit = 0
        while carry:
            digits[digit] ^= carry
            carry &= ~digits[digit]
            digit += 1
        w.clock.ticks += 3
        poll(&w.clock)
    for row in range(count):
        fitness[row] = w.table.num_clauses + w.table.tautologies
        for digit in range(32):
            fitness[row] -= <int64_t>((digits[digit] >> row) & 1) << digit
    return 0
