# Counts the tuples that one set of rows covers and another does not.
# Literals with the same column form a class, from which a tuple may take several.

@cython.final
cdef class Counter:
    cdef object arrays
    cdef const uint64_t *columns
    cdef uint64_t *shared  # for each number of literals still to choose, the rows with the others
    cdef const int32_t *sizes
    cdef size_t count, words, split, most
    cdef Clock clock
    cdef readonly list examples  # up to `most` of the tuples counted, as classes

    def __init__(self, columns, sizes, size_t split, size_t most, budget):
        """The first `split` words of a column are for the first set of rows."""
        shared = ~np.zeros((4, columns.shape[1]), np.uint64)
        self.arrays = columns, sizes, shared, budget
        self.columns, self.shared = words_of(columns), words_of(shared)
        self.sizes, self.split, self.most, self.examples = read_int32(sizes), split, most, []
        self.count, self.words = columns.shape
        start_clock(&self.clock, <PyObject *>budget)

    cpdef tuples(self, int left, size_t start=0, tuple chosen=()):
        """The ways to add `left` literals to those chosen, from the classes after `start`."""
        cdef const uint64_t *rows = self.shared + left * self.words
        cdef const uint64_t *column
        cdef size_t at, word
        cdef int taken
        cdef int64_t singles = 0
        total = 0
        self.clock.ticks += (self.count - start) * (1 + self.words // 4)
        poll(&self.clock)
        for at in range(start, self.count):
            column = self.columns + at * self.words
            if not intersect(rows, column, 0, self.split):
                continue
            if self.sizes[at] >= left and not intersect(rows, column, self.split, self.words):
                if left == 1:
                    singles += self.sizes[at]
                else:
                    total += comb(self.sizes[at], left)
                if self.most:
                    self.examples.append(chosen + (at,) * left)
                    self.most -= 1
            for taken in range(1, min(left, self.sizes[at] + 1)):
                for word in range(self.words):
                    self.shared[(left - taken) * self.words + word] = rows[word] & column[word]
                ways = self.tuples(left - taken, at + 1, chosen + (at,) * taken)
                total += comb(self.sizes[at], taken) * ways
        return total + singles


cdef inline bint intersect(const uint64_t *one, const uint64_t *other, size_t start,
                           size_t end) noexcept:
    cdef size_t word
    for word in range(start, end):
        if one[word] & other[word]:
            return True
    return False
