# Improves the phases by probSAT, on the clauses that the facts and assumptions leave open
# (Cai and Zhang, 2021). If it finds a model, the search then reaches it without a conflict.

from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.string cimport memset

from solvers.cdcl.arena cimport clause_at, first_clause, is_original, is_satisfied, next_clause
from solvers.cdcl.search.phases cimport phase_of, set_phase
from solvers.cdcl.state cimport Clause, ClauseRef, State
from solvers.local.flips cimport Walk, allocate_walk, recount
from solvers.local.picking cimport PROBSAT, WEIGHED_BREAKS, WEIGHED_LENGTHS, Picker, pick_variable
from solvers.local.record cimport Record, allocate_record, keep_if_best, make_move
from solvers.native.prng cimport random_bits
from solvers.native.clock cimport poll
from solvers.native.literals cimport Variable, to_dimacs
from solvers.native.memory cimport free_pool, take
from solvers.native.table cimport build_table


cdef inline int walk_from_phases(State *s, int64_t effort) except -1 nogil:
    cdef Walk *w = &s.walk
    cdef Record record
    cdef Picker picker
    cdef Variable variable
    if effort < <int64_t>s.arena.size // 8:  # Setting up would cost far more than the walk.
        return 0
    free_pool(&w.pool)  # A timeout may have skipped the last call's cleanup.
    memset(w, 0, sizeof(Walk))
    w.clock, w.random = s.clock, random_bits(&s.random)
    tabulate_open_clauses(s, w)
    allocate_walk(w)
    allocate_record(&record, w)
    prepare_picker(&picker, w)
    for variable in range(1, s.num_vars + 1):
        w.values[variable] = phase_of(s, variable)
    recount(w)
    record.flips_since = s.num_vars
    keep_if_best(&record, w)
    effort += w.clock.ticks
    while w.false_clauses.size and w.clock.ticks < effort:
        make_move(&record, w, pick_variable(&picker, w))
        keep_if_best(&record, w)
        poll(&w.clock)
    for variable in range(1, s.num_vars + 1):
        set_phase(s, variable, record.values[variable])
    s.clock = w.clock
    free_pool(&w.pool)
    return 0


cdef inline int tabulate_open_clauses(State *s, Walk *w) except -1 nogil:
    cdef int32_t *flat = <int32_t *>take(&w.pool, s.arena.size, sizeof(int32_t))
    cdef size_t size = 0, count = 0
    cdef ClauseRef ref = first_clause(s)
    cdef Clause *clause
    cdef uint32_t at
    while ref:
        clause = clause_at(s, ref)
        if is_original(clause) and not is_satisfied(s, clause):
            for at in range(clause.size):
                if not s.values[clause.literals[at]]:
                    flat[size] = to_dimacs(clause.literals[at])
                    size += 1
            size += 1
            count += 1
        ref = next_clause(s, ref)
        w.clock.ticks += 1
        poll(&w.clock)
    return build_table(&w.table, &w.pool, &w.clock, flat, size, s.num_vars, count)


cdef inline int prepare_picker(Picker *picker, Walk *w) except -1 nogil:
    """Longer clauses call for greedier picks."""
    cdef int length, breaks
    picker.rule = PROBSAT
    picker.sums = <double *>take(&w.pool, w.table.longest, sizeof(double))
    for length in range(WEIGHED_LENGTHS):
        picker.weights[length][0] = 1
        for breaks in range(1, WEIGHED_BREAKS):
            picker.weights[length][breaks] = (
                picker.weights[length][breaks - 1] / max(2.5, 0.75 * length)
            )
    return 0
