# What the rows cover, kept up to date as they change.
# The loss of a cell is the weight of the tuples that contain it and that no other row covers.
# A tuple weighs 1 unless a hash table has more for it.

cdef enum:
    NO_ROW = -1
    MANY_ROWS = -2
    UNSET = 2  # the value of a cell between two others
    MOST_UNCOVERED = 1 << 22
    MOST_WEIGHT = 1 << 20  # added at once; tuples that compete for a row can grow exponentially


cdef struct Word:
    uint64_t rows, index


cdef inline uint64_t key_of(Tuple of) noexcept:
    """The same in any order. MAX_TUPLES keeps the literals of a pair or triple below 2**21."""
    cdef uint64_t low = min(of.a, of.b, of.c), high = max(of.a, of.b, of.c)
    return (low << 42) + ((<uint64_t>of.a + of.b + of.c - low - high) << 21) + high


@cython.final
cdef class Coverage:
    cdef object arrays, table, pending
    cdef int t
    cdef size_t count, width, symbols, stride, words
    cdef uint8_t *cells
    cdef uint64_t *columns
    cdef Word *shared  # the rows that hold two literals, without the words that are 0
    cdef size_t shared_words
    cdef int64_t *losses
    cdef int64_t *weights  # pairs of a key and the weight above 1, with linear probing
    cdef size_t slots, weighted
    cdef Tuple *uncovered
    cdef size_t missing
    cdef bint has_overflowed  # some uncovered tuples are not listed, so the search must end
    cdef Clock *clock

    def __init__(self, Repairer repairer, rows, columns, int t):
        self.t, self.count, self.clock = t, len(rows), &repairer.clock
        self.width, self.symbols = repairer.width, repairer.symbols
        self.stride = self.words = columns.shape[1]
        self.slots = 1 << min(18, 8 + t * repairer.problem.symbols.bit_length())
        cells, losses = rows.flatten(), np.zeros(self.count * (self.symbols + 1), np.int64)
        shared = np.zeros((self.words, 2), np.uint64)
        self.table = np.zeros(2 * self.slots, np.int64)
        self.pending = np.empty(3 * MOST_UNCOVERED, np.int32)
        self.arrays = cells, losses, columns, shared
        self.cells, self.losses = write_uint8(cells), write_int64(losses)
        self.columns, self.shared = words_of(columns), <Word *>words_of(shared)
        self.weights, self.uncovered = write_int64(self.table), <Tuple *>read_int32(self.pending)
        self.reset_weights()

    cdef rows(self):
        return self.arrays[0][:self.count * self.width].reshape(self.count, self.width).copy()

    cdef inline uint8_t *row(self, size_t row) noexcept:
        return self.cells + row * self.width

    cdef inline int64_t *losses_of(self, size_t row) noexcept:
        return self.losses + row * (self.symbols + 1)

    cdef inline int64_t *slot_of(self, Tuple of) noexcept:
        cdef uint64_t key = key_of(of)
        cdef size_t slot = (key * 0x9E3779B97F4A7C15ULL) >> 40
        while True:
            slot = (slot + 1) & (self.slots - 1)
            if self.weights[2 * slot] == <int64_t>key or not self.weights[2 * slot]:
                return self.weights + 2 * slot

    cdef inline int64_t weight(self, Tuple of) noexcept:
        return 1 + self.slot_of(of)[1]

    cdef int add_weight(self, Tuple uncovered, int64_t more) except -1:
        if 2 * self.weighted > self.slots or more > MOST_WEIGHT:
            return self.reset_weights()
        cdef int64_t *slot = self.slot_of(uncovered)
        self.weighted += not slot[0]
        slot[0] = key_of(uncovered)
        slot[1] += more
        return 0

    cdef int reset_weights(self) except -1:
        """Also computes every loss anew."""
        cdef Literal a, b, c, end = 2 * self.symbols + 2
        cdef int64_t row
        self.table[:] = self.weighted = 0
        self.arrays[1][:] = 0
        for a in range(2 * (self.t == 3), end if self.t == 3 else 1):
            for b in range((a | 1) + 1 if self.t > 1 else 0, end if self.t > 1 else 1):
                self.share(a, b)
                poll(self.clock)
                self.clock.ticks += self.words + (end - b) * (2 + self.shared_words // 8)
                for c in range((b | 1) + 1, end):
                    row = self.only_row(c)
                    if row >= 0:
                        self.charge(row, Tuple(a, b, c), 1)
        return 0

    cdef inline void share(self, Literal a, Literal b) noexcept:
        cdef size_t word
        cdef uint64_t rows
        self.shared_words = 0
        for word in range(self.words):
            rows = self.columns[a * self.stride + word] & self.columns[b * self.stride + word]
            self.shared[self.shared_words] = Word(rows, word)
            self.shared_words += rows != 0

    cdef inline int64_t only_row(self, Literal literal) noexcept:
        """The one row of `shared` that holds the literal, or NO_ROW or MANY_ROWS."""
        cdef const uint64_t *column = self.columns + literal * self.stride
        cdef uint64_t rows, found = 0
        cdef size_t word, where = 0
        for word in range(self.shared_words):
            rows = self.shared[word].rows & column[self.shared[word].index]
            if rows:
                if found or rows & (rows - 1):
                    return MANY_ROWS
                found, where = rows, self.shared[word].index
        return <int64_t>(64 * where + lowest_bit(found)) if found else NO_ROW

    cdef inline void charge(self, size_t row, Tuple of, int64_t amount) noexcept:
        cdef int64_t *losses = self.losses_of(row)
        losses[variable_of(of.a)] += amount
        losses[variable_of(of.b)] += amount
        losses[variable_of(of.c)] += amount

    cdef int unset(self, size_t row, size_t variable) except -1:
        cdef Literal literal = literal_of(variable, self.row(row)[variable])
        self.row(row)[variable] = UNSET
        self.columns[literal * self.stride + row // 64] &= ~bit_of(row)
        return self.account(row, literal, -1)

    cdef int set(self, size_t row, Literal literal) except -1:
        self.account(row, literal, 1)
        self.row(row)[variable_of(literal)] = not literal & 1
        self.columns[literal * self.stride + row // 64] |= bit_of(row)
        return 0

    cdef int account(self, size_t row, Literal literal, int sign) except -1:
        """The row gains or loses every tuple of the literal with its cells that are set."""
        cdef const uint8_t *cells = self.row(row)
        cdef size_t variable
        if self.t < 3:
            self.account_for(row, 0, literal, self.t - 1, 1 + (self.t - 1) * self.symbols, sign)
        for variable in range(1, self.symbols + 1 if self.t == 3 else 0):
            if cells[variable] != UNSET:
                self.account_for(row, literal_of(variable, cells[variable]), literal, 1, variable,
                                 sign)
        return poll(self.clock)

    cdef void account_for(self, size_t row, Literal a, Literal b, size_t start, size_t end,
                          int sign) noexcept:
        cdef const uint8_t *cells = self.row(row)
        cdef size_t variable
        cdef int64_t other
        cdef Tuple changed = Tuple(a, b, 0)
        self.share(a, b)
        self.clock.ticks += self.words + (end - start) * (2 + self.shared_words // 8)
        for variable in range(start, end):
            if cells[variable] == UNSET:
                continue
            changed.c = literal_of(variable, cells[variable])
            other = self.only_row(changed.c)
            if other == MANY_ROWS:
                continue
            self.clock.ticks += 10
            if other != NO_ROW:
                self.charge(other, changed, -sign * self.weight(changed))
                continue
            self.charge(row, changed, sign * self.weight(changed))
            if sign < 0:
                self.has_overflowed |= self.missing == MOST_UNCOVERED
                self.missing = min(self.missing + 1, <size_t>MOST_UNCOVERED)
                self.uncovered[self.missing - 1] = changed

    cdef void drop_covered(self, size_t row) noexcept:
        cdef const uint8_t *cells = self.row(row)
        cdef size_t at, kept = 0
        cdef Tuple each
        self.clock.ticks += 2 * self.missing
        for at in range(self.missing):
            each = self.uncovered[kept] = self.uncovered[at]
            kept += not (holds(cells, each.a) & holds(cells, each.b) & holds(cells, each.c))
        self.missing = kept

    cdef int remove(self, size_t row) except -1:
        """The last row takes its index."""
        cdef size_t variable, last = self.count - 1
        cdef uint64_t *column
        for variable in range(1, self.symbols + 1):
            self.unset(row, variable)
        if row != last:
            memcpy(self.row(row), self.row(last), self.width)
            memcpy(self.losses_of(row), self.losses_of(last), (self.symbols + 1) * sizeof(int64_t))
            for variable in range(1, self.symbols + 1):
                column = self.columns + literal_of(variable, self.row(row)[variable]) * self.stride
                column[last // 64] &= ~bit_of(last)
                column[row // 64] |= bit_of(row)
        self.count, self.words = last, (last + 63) // 64
        return 0
