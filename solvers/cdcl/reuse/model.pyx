"""A snapshot of a model, independent of the solver.

A repaired model differs from the one before it in a word or two, so it shares that one's row
and keeps only the difference. Pickle keeps the sharing, which makes a batch's answers small.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.stdlib cimport llabs

cdef enum:
    LONGEST_PATCH = 16  # `holds` reads it from end to end

cdef struct Word:
    uint64_t index
    uint64_t bits


cdef class Model:
    """The values of all variables at one moment. Later calls to the solver do not change it."""

    @staticmethod
    def of_literals(literals):
        """From a signed integer for each variable, in order."""
        import numpy as np

        bits = np.zeros(64 * (len(literals) // 64 + 1), np.bool_)
        bits[1:len(literals) + 1] = np.greater(literals, 0)
        words = np.packbits(bits, bitorder="little").view("<u8").astype(np.uint64)
        return new_model(words.tobytes(), b"", len(literals))

    def holds(self, int32_t literal):
        cdef int64_t variable = llabs(literal)
        if variable > self.num_vars:
            return literal < 0
        return (word_at(self, variable >> 6) >> (variable & 63) & 1) != (literal < 0)

    def values(self):
        import numpy as np

        cdef uint64_t bits = word_at(self, 0)
        cdef uint32_t variable
        cdef bytearray values = bytearray(self.num_vars)
        cdef char *view = values
        for variable in range(1, self.num_vars + 1):
            if not variable & 63:
                bits = word_at(self, variable >> 6)
            view[variable - 1] = bits >> (variable & 63) & 1
        return np.frombuffer(values, np.bool_)

    def __reduce__(self):
        return _restored, (self.row, self.patch, self.num_vars)


def _restored(bytes row, bytes patch, uint32_t num_vars):
    return new_model(row, patch, num_vars)


cdef Model new_model(bytes row, bytes patch, uint32_t num_vars):
    cdef Model model = Model.__new__(Model)
    model.row, model.patch, model.num_vars = row, patch, num_vars
    return model


cdef Model model_of_row(const uint64_t *row, uint32_t num_vars, Model earlier):
    """A copy of `row` that shares what it can with `earlier`, which may be None."""
    cdef size_t width = num_vars // 64 + 1
    cdef bytes patch = None
    if earlier is not None and earlier.num_vars == num_vars:
        patch = difference(<uint64_t *>PyBytes_AS_STRING(earlier.row), row, width)
    if patch is None:
        whole = PyBytes_FromStringAndSize(<char *>row, width * sizeof(uint64_t))
        return new_model(whole, b"", num_vars)
    return earlier if patch == earlier.patch else new_model(earlier.row, patch, num_vars)


cdef bytes difference(const uint64_t *old, const uint64_t *new, size_t width):
    """None when a patch would be too long, or over a quarter of the row's size."""
    cdef Word words[LONGEST_PATCH]
    cdef size_t index, used = 0, most = min(<size_t>LONGEST_PATCH, width // 8)
    for index in range(width):
        if old[index] != new[index]:
            if used == most:
                return None
            words[used] = Word(index, new[index])
            used += 1
    return PyBytes_FromStringAndSize(<char *>words, used * sizeof(Word))


cdef inline uint64_t word_at(Model model, size_t index) noexcept:
    cdef const Word *words = <Word *>PyBytes_AS_STRING(model.patch)
    cdef size_t at
    for at in range(len(model.patch) // sizeof(Word)):
        if words[at].index == index:
            return words[at].bits
    return (<uint64_t *>PyBytes_AS_STRING(model.row))[index]
