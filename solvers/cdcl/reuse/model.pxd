from libc.stdint cimport uint32_t, uint64_t


cdef class Model:
    cdef bytes row  # a bit for each variable, in 64-bit words; other models may share it
    cdef bytes patch  # the words in which this model differs from `row`
    cdef uint32_t num_vars


cdef Model new_model(bytes row, bytes patch, uint32_t num_vars)
cdef Model model_of_row(const uint64_t *row, uint32_t num_vars, Model earlier)
