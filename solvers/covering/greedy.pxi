# Greedy construction, after YASA (Krieter et al., 2020): each tuple in turn joins the first row
# that can take it. A row has fixed literals, closed under unit propagation, and a model that
# extends them. The columns hold the fixed literals only, so a covered tuple stays covered.

cdef enum:
    DRAWS_PER_LITERAL = 400
    BATCH = 16  # random tuples that differ in the last literal only, and share a propagation
    TRIES_BEFORE_PROOF = 4  # rows that refuse a tuple before we ask whether any model has it


@cython.final
cdef class Greedy:
    cdef Repairer repairer
    cdef list models, partial  # an array for each row
    cdef object column_array, spare
    cdef uint64_t *columns
    cdef size_t stride, words, most
    cdef uint8_t *implied  # by the literals that the current tuples share
    cdef readonly int64_t impossible  # how many tuples were refuted
    cdef bint is_counting  # false while a tuple may come up twice

    def __init__(self, Repairer repairer, model, size_t most):
        self.repairer, self.most, self.models, self.partial = repairer, most, [], []
        self.column_array = np.zeros((2 * repairer.symbols + 2, 0), np.uint64)
        self.spare = model.copy()
        self.add_row()

    def rows(self):
        return np.array(self.models)

    def run(self, int t):
        """Returns False if the rows would be too many."""
        cdef Repairer repairer = self.repairer
        ordered = self.hardest_first()
        implied = np.zeros(2 * repairer.width, np.uint8)
        self.implied = write_uint8(implied)
        cdef const int32_t *order = read_int32(ordered)
        cdef size_t first, second, count = len(ordered)
        if t == 1:
            self.is_counting = True
            return self.cover_all(0, 0, order, count)
        if not self.cover_random(t, order, count):
            return False
        self.is_counting = True
        for first in range(count):
            if t == 2 and not self.cover_all(0, order[first], order + first + 1, count - first - 1):
                return False
            for second in range(first + 1, count if t == 3 else 0):
                if not self.cover_all(order[first], order[second], order + second + 1,
                                      count - second - 1):
                    return False
        return True

    cdef bint cover_random(self, int t, const int32_t *order, size_t count) except -1:
        """Tuples taken in order fill the rows alike, which can make ten times as many rows.
        So random ones go first, drawn at the start from the hardest literals only."""
        cdef uint64_t *random = &self.repairer.random
        cdef size_t draw, among, at
        cdef size_t each = (min(count, <size_t>DRAWS_PER_LITERAL) // BATCH + 1) * (t - 1) ** 3
        cdef int32_t lasts[BATCH]
        cdef Literal first
        for draw in range(count * each):
            among = min(count, 1 + 4 * draw // each)
            for at in range(<size_t>BATCH):
                lasts[at] = order[random_below(random, among)]
            first = order[random_below(random, among)] if t == 3 else 0
            if not self.cover_all(first, order[random_below(random, among)], lasts, BATCH):
                return False
        return True

    cdef hardest_first(self):
        """The literals, by how many others they imply."""
        cdef Repairer repairer = self.repairer
        cdef Literal literal
        keys = []
        for literal in range(2, 2 * repairer.symbols + 2):
            poll(&repairer.clock)
            repairer.assume(repairer.facts, literal)
            keys.append(256 * repairer.size + random_below(&repairer.random, 256))
            repairer.undo(repairer.facts, 0)
        return (2 + np.argsort(keys, kind="stable")[::-1]).astype(np.int32)

    cdef bint cover_all(self, Literal a, Literal b, const int32_t *lasts, size_t count) except -1:
        cdef Repairer repairer = self.repairer
        cdef size_t at
        cdef Tuple wanted = Tuple(a, b, 0)
        if a and (a == negate(b) or not self.is_covered(wanted) and not self.is_possible(wanted)):
            return True
        repairer.clock.ticks += count * (1 + self.words // 4) + repairer.width // 16
        poll(&repairer.clock)
        memcpy(self.implied, repairer.facts, 2 * repairer.width)
        repairer.assume_all(self.implied, wanted)
        repairer.size = 0
        for at in range(count):
            wanted.c = lasts[at]
            if self.implied[negate(wanted.c)]:
                self.impossible += (self.is_counting and wanted.c != negate(a)
                                    and wanted.c != negate(b))
            elif not self.is_covered(wanted):
                poll(&repairer.clock)
                if not self.cover(wanted):
                    return False
        return True

    cdef inline bint is_covered(self, Tuple wanted) noexcept:
        cdef size_t word
        for word in range(self.words):
            if self.at(wanted.a, word) & self.at(wanted.b, word) & self.at(wanted.c, word):
                return True
        return False

    cdef inline uint64_t at(self, Literal literal, size_t word) noexcept:
        return self.columns[literal * self.stride + word]

    cdef bint is_possible(self, Tuple wanted) except -1:
        """If so, `spare` is a model with the tuple."""
        near = self.models[random_below(&self.repairer.random, len(self.models))]
        return self.repairer.find_model(wanted, write_uint8(near), write_uint8(self.spare))

    cdef bint cover(self, Tuple wanted) except -1:
        """Cover the tuple or refute it. Rows that have a part of it are tried first."""
        cdef size_t word, tries = 0
        cdef uint64_t rows, sharing
        cdef int attempt
        for attempt in range(2):
            for word in range(self.words):
                rows = self.at(0, word) & ~(self.at(negate(wanted.a), word)
                                            | self.at(negate(wanted.b), word)
                                            | self.at(negate(wanted.c), word))
                sharing = self.at(wanted.c, word) | self.at(wanted.b, word)
                rows &= ~sharing if attempt else sharing
                while rows:
                    if self.join(64 * word + lowest_bit(rows), wanted):
                        return True
                    rows &= rows - 1
                    tries += 1
                    if tries == TRIES_BEFORE_PROOF and not self.is_possible(wanted):
                        return self.refute(wanted)
        if tries < TRIES_BEFORE_PROOF and not self.is_possible(wanted):
            return self.refute(wanted)
        if <size_t>len(self.models) >= self.most:
            return False
        self.add_row()
        return self.join(len(self.models) - 1, wanted)

    cdef bint refute(self, Tuple wanted) noexcept:
        self.impossible += self.is_counting
        if not wanted.b:
            self.repairer.learn(negate(wanted.c))
        return True

    cdef bint join(self, size_t row, Tuple wanted) except -1:
        cdef Repairer repairer = self.repairer
        cdef uint8_t *fixed = write_uint8(self.partial[row])
        cdef uint8_t *model = write_uint8(self.models[row])
        cdef bint fits = repairer.assume_all(fixed, wanted)
        cdef size_t at, implied = repairer.size
        if not (fits and repairer.repair(fixed, model, NULL)):
            repairer.undo(fixed, 0)
            return False
        repairer.write_trail(model)
        repairer.undo(fixed, implied)
        for at in range(implied):
            if variable_of(repairer.trail[at]) <= repairer.symbols:
                self.columns[repairer.trail[at] * self.stride + row // 64] |= bit_of(row)
        repairer.size = 0
        return True

    cdef int add_row(self) except -1:
        """A row whose model is `spare`, and in which only the facts are fixed."""
        cdef Repairer repairer = self.repairer
        cdef size_t literal, row = len(self.models)
        self.words = row // 64 + 1
        if self.words > self.stride:
            self.stride = self.words + self.words // 4
            grown = np.zeros((len(self.column_array), self.stride), np.uint64)
            grown[:, :self.words - 1] = self.column_array
            self.column_array, self.columns = grown, words_of(grown)
        self.models.append(self.spare.copy())
        self.partial.append(bytearray((<char *>repairer.facts)[:2 * repairer.width]))
        for literal in range(2 * repairer.symbols + 2):
            if repairer.facts[literal]:
                self.columns[literal * self.stride + row // 64] |= bit_of(row)
        return 0
