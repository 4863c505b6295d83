# The best assignment seen. It catches up by replaying the flips made since, so that a run of
# improvements does not copy the assignment each time.

from libc.stdint cimport UINT32_MAX, uint8_t, uint32_t
from libc.string cimport memcpy

from solvers.local.flips cimport Walk, flip
from solvers.native.literals cimport Variable
from solvers.native.memory cimport take


cdef struct Record:
    uint8_t *values
    uint32_t false_count
    Variable *since
    uint32_t flips_since  # stops at num_vars, which means "copy it all"


cdef inline int allocate_record(Record *record, Walk *w) except -1 nogil:
    record.values = <uint8_t *>take(&w.pool, w.table.num_vars + 1, sizeof(uint8_t))
    record.since = <Variable *>take(&w.pool, w.table.num_vars + 1, sizeof(Variable))
    record.false_count = UINT32_MAX
    return 0


cdef inline void make_move(Record *record, Walk *w, Variable variable) noexcept nogil:
    flip(w, variable)
    w.flips += 1
    record.since[record.flips_since] = variable
    record.flips_since += record.flips_since < w.table.num_vars


cdef inline bint keep_if_best(Record *record, Walk *w) noexcept nogil:
    cdef uint32_t at
    if w.false_clauses.size >= record.false_count:
        return False
    if record.flips_since == w.table.num_vars:
        memcpy(record.values, w.values, w.table.num_vars + 1)
    else:
        for at in range(record.flips_since):
            record.values[record.since[at]] ^= 1
    record.flips_since = 0
    record.false_count = w.false_clauses.size
    return True
