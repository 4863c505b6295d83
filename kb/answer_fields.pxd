cdef class AnswerFields:
    cdef object asked  # a sentence, or what `built` makes one of
    cdef object found  # the counterexample; while `variables` is not None, the solver's own
    cdef object variables, extra
    cdef public object entailed, inconsistent, reason
