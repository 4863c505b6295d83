# The CDCL solver's state. Each part's invariants are at the top of its own file.

from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from solvers.local.flips cimport Walk
from solvers.native.clock cimport Clock
from solvers.native.literals cimport Literal, Variable
from solvers.native.memory cimport Pool, Vector

# The offset of a clause in the arena, in words. 0 is no clause.
ctypedef uint32_t ClauseRef

cdef enum:
    # The first three decision levels have fixed jobs, and are there even when empty.
    ROOT_LEVEL = 0  # facts
    CONTEXT_LEVEL = 1  # assumptions that last from call to call
    QUERY_LEVEL = 2  # assumptions of this call

cdef enum:
    # A reason or a conflict from this value on is no clause: the rest is an inequality's index.
    BY_SUM = 0x7FFFFFFF

cdef enum Outcome:
    UNSATISFIABLE
    SATISFIABLE
    UNDECIDED


cdef struct Clause:
    uint32_t size
    uint32_t resume  # where the last search for a literal to watch ended
    uint16_t glue
    uint8_t flags
    uint8_t grace  # reductions that it survives without being used
    Literal literals[2]  # runs on past the struct


cdef struct Span:
    Literal *literals
    uint32_t size


cdef struct Watch:
    Literal blocker  # another literal of the clause: while it is true, the clause is not read
    uint32_t tag  # twice the ClauseRef, plus 1 for a binary clause


cdef struct WatchList:
    Watch *items
    uint32_t size, capacity


cdef struct WatchStore:
    Pool slabs
    Watch *unused
    size_t unused_size
    void *spare[32]  # by power of two: a chain of outgrown lists


cdef struct Assignment:
    uint32_t level
    uint32_t position  # on the trail
    ClauseRef reason
    Literal partner  # the other literal of a binary reason, else 0


cdef struct Step:
    uint32_t term  # the one that became false
    uint32_t scanned  # as it was before


cdef struct Inequality:
    # The weights of the true literals reach a bound. Each number has `width` digits (`wide.pxd`).
    uint32_t size, width
    uint32_t depth  # of the stacks `falsified` and `steps`
    uint32_t scanned  # the terms before this one are assigned
    Literal *literals  # the heaviest first; the first alone reaches the bound
    int64_t *weights
    int64_t *slack
    Literal *falsified
    Step *steps
    int64_t *most_slack  # while no literal is false
    int64_t *spare  # room for a calculation
    uint64_t stamp


cdef struct Implication:
    uint32_t term, depth  # in the inequality that implied a literal, at that time


cdef struct Sums:
    Inequality *items
    uint32_t size, capacity
    uint32_t counted  # how much of the trail the slacks take into account
    WatchList *occurrences  # by literal: a Watch is a term's index, and its inequality's
    Implication *implications  # by variable
    Vector reasons


cdef struct Level:
    uint32_t trail_start
    uint32_t seen_count, earliest_seen  # of the literals in the clause being learnt
    uint64_t stamp


cdef struct Heap:
    double *scores
    Variable *variables  # from 1
    uint32_t *indices  # by variable; 0 when it is not in the heap
    uint32_t size
    double increment


cdef struct Phases:
    # Each by variable. In `target` and `best`, 1 is true, -1 false and 0 no preference.
    uint8_t *saved
    int8_t *target
    int8_t *best
    uint32_t target_size, best_size


cdef struct Average:
    double value, biased, weight


cdef struct Options:
    int64_t restart_interval, reduce_interval, inprocess_interval
    bint alternate, rephase, vivify, eliminate, equate


cdef struct Technique:
    int64_t next  # in conflicts
    int64_t searched  # the ticks of search when it last ran


cdef struct Schedule:
    int64_t next_restart, next_reduce  # in conflicts
    int64_t last_conflict, last_tick  # of this call; `last_conflict` is 0 for no limit
    int64_t next_sweep, next_switch, first_mode  # in ticks
    int64_t inprocessing_ticks  # all that were not spent on search
    Technique rephase, vivify, eliminate
    Average fast_glue, slow_glue
    uint64_t luby_step, luby_length
    uint32_t facts_when_swept


cdef struct Counts:
    int64_t decisions, propagations, conflicts, restarts, reductions
    int64_t mode_switches, rephasings, vivifications, vivified_clauses
    int64_t eliminations, eliminated_variables, subsumed_clauses, equivalences
    int64_t reused_models, nudged_models, repaired_models


cdef struct Elimination:
    uint8_t *tried  # by variable: it has failed, and has lost no clause since
    uint32_t growth  # how many clauses one elimination may add
    Vector merged  # variables that have just been found equivalent to others
    uint32_t last_triple
    Pool pool  # what `equate` needs while it runs
    Vector removed  # clauses that extend a model: the literals, pivot first, then their number


cdef struct ModelPool:
    bint is_kept
    uint64_t *columns  # by variable: a bit for each model
    uint64_t *rows  # by model: `width` words, with a bit for each variable
    size_t width
    uint64_t valid
    bint has_latest
    uint32_t latest, found


cdef struct Cursor:
    uint32_t position  # on the trail
    uint32_t falsified, occurrence  # `repair.pxd`: indices into the lists of `Repair`
    uint32_t next_deferred, num_deferred  # `flip_repair.pxd`: deferred clauses in `scratch`
    uint32_t sum_position, inequality  # `sum_repair.pxd`: on the trail, and in `Sums`


cdef struct Repair:
    WatchList *occurrences  # by literal
    bint is_indexed
    Vector falsified  # clauses that are false in the latest model
    uint32_t facts_agreed  # how many of the facts are known to hold in it
    Cursor cursor
    Vector cursors  # one for each decision, as it was then


cdef struct Proof:
    PyObject *write  # takes bytes; NULL when no proof is wanted
    char *text
    size_t size
    uint32_t facts_logged


cdef struct State:
    uint32_t num_vars, capacity
    bint refuted  # the clauses alone have no model
    Clock clock
    uint64_t random
    bint shuffle
    Options options
    Counts counts
    Schedule schedule
    Proof proof

    Vector arena
    WatchList *watches  # by literal: the clauses to visit when it becomes false
    WatchStore store

    int8_t *values  # by literal: 1 true, -1 false, 0 unassigned
    Assignment *assignments
    Literal *trail
    uint32_t trail_size, propagated
    Level *levels
    uint32_t level
    ClauseRef conflict
    Sums sums

    bint is_stable  # the mode
    Heap heap
    Phases phases
    Walk walk
    bint is_probing  # the decisions on the trail are trials, not search
    Elimination elimination
    ModelPool pool
    Repair repair

    uint8_t *marks  # by variable; all zero between uses
    Vector marked  # variables; like `clause`, it has room for all of them
    Vector clause  # the one being built
    Vector scratch, sorting, tally, candidates
    uint64_t stamp

    Vector context, query
    uint32_t num_assumed  # how many assumptions of the current level are assigned
    uint32_t query_decisions  # how many of those did not follow from the ones before
    Literal false_assumption  # an assumption that was false when its turn came, else 0
