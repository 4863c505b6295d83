# An occurrence index: which variables occur together in a sentence.


def mentions_in(blocks):
    """Flat, like clauses: each block's variables, or its clauses where it holds none."""
    cdef Encoder buffer = Encoder(None)
    cdef tuple held
    cdef const int32_t *literals
    cdef Py_ssize_t at
    for clauses, held in blocks:
        literals = <const int32_t *><const char *>clauses
        for at in range(0 if held else len(clauses) // <Py_ssize_t>sizeof(int32_t)):
            append(&buffer.clauses, abs(literals[at]))
        if held:
            for variable in held:
                append(&buffer.clauses, variable)
            append(&buffer.clauses, 0)
    return as_bytes(&buffer.clauses, 0)


cdef class Neighbours:
    """An index of what `mentions_in` returns."""

    cdef bytes mentions
    cdef Integers starts  # of each sentence, and one more
    cdef Integers first, sentences  # variable v is in sentences[first[v]:first[v + 1]]

    def __cinit__(self, bytes mentions):
        cdef const int32_t *flat = <const int32_t *><const char *>mentions
        cdef Py_ssize_t at, size = len(mentions) // sizeof(int32_t)
        cdef int32_t sentence = 0
        self.mentions = mentions
        append(&self.starts, 0)
        # A counting sort. Counts are stored at v + 2, so that after the prefix sums and the
        # filling, first[v] is the start of v's sentences.
        for at in range(size):
            while self.first.size < flat[at] + 3:
                append(&self.first, 0)
            self.first.items[flat[at] + 2] += 1
            append(&self.sentences, 0)
        for at in range(1, self.first.size):
            self.first.items[at] += self.first.items[at - 1]
        for at in range(size):
            self.sentences.items[self.first.items[flat[at] + 1]] = sentence
            self.first.items[flat[at] + 1] += 1
            if not flat[at]:
                append(&self.starts, at + 1)
                sentence += 1

    def __dealloc__(self):
        free(self.starts.items)
        free(self.first.items)
        free(self.sentences.items)

    def of(self, int32_t variable, Py_ssize_t most):
        """The first variables of each of the shortest sentences that have this one."""
        cdef const int32_t *flat = <const int32_t *><const char *>self.mentions
        cdef int32_t at, sentence, start, length, longest = 0
        cdef list best = []
        if not 0 < variable < self.first.size - 2:
            return []
        for at in range(self.first.items[variable], self.first.items[variable + 1]):
            sentence = self.sentences.items[at]
            start = self.starts.items[sentence]
            length = self.starts.items[sentence + 1] - start - 1
            if len(best) < most or length < longest:
                best.append((length, start))
                best.sort()
                del best[most:]
                longest = best[len(best) - 1][0]
        return [[flat[start + at] for at in range(min(length, most))] for length, start in best]
