cdef class SessionFields:
    cdef public object mutex, assumed, warn, engine


cdef class EngineFields:
    cdef public object prepared_for, circuit, is_consistent, incremental, table


cdef class IncrementalFields:
    cdef public object method, solver
    cdef public bint is_behind
    cdef public long most_conflicts


cdef class AnswerFields:
    cdef object asked  # a sentence, or what `built` makes one of
    cdef object found  # the counterexample; while `variables` is not None, the solver's own
    cdef object variables, extra
    cdef public object entailed, inconsistent, reason
