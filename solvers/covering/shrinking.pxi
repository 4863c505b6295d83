# Shrinking by local search: remove the row that covers least on its own, then cover its tuples
# by repairing other rows, as CAmpactor does (Zhao et al., 2023). A move is made only if it loses
# no more weight than it gains. Otherwise the tuple gets heavier, as in dynamic local search.

cdef enum:
    MOST_CANDIDATES = 64  # rows that are repaired for one move
    MOST_GAINS = 200  # uncovered tuples that the score of a move looks at


@cython.final
cdef class Shrinker:
    cdef Repairer repairer
    cdef Coverage coverage
    cdef object spare
    cdef readonly object best  # the smallest full set so far

    def __init__(self, Repairer repairer, rows):
        self.repairer, self.best, self.spare = repairer, rows, rows[0].copy()

    def run(self, columns, int t, size_t fewest, int64_t ticks, int64_t patience):
        """Until there are `fewest` rows, `ticks` are spent, or `patience` moves remove no row."""
        cdef Clock *clock = &self.repairer.clock
        cdef Coverage coverage = Coverage(self.repairer, self.best, columns, t)
        cdef int64_t moves = 0
        self.coverage = coverage
        while not coverage.has_overflowed:
            if not coverage.missing:
                self.best, moves = coverage.rows(), 0
                clock.ticks += coverage.count * coverage.width // 8
            if <size_t>len(self.best) <= fewest or clock.ticks > ticks or moves > patience:
                return
            poll(clock)
            if coverage.missing:
                self.step()
                moves += 1
            else:
                coverage.remove(self.least_needed())

    cdef size_t least_needed(self) noexcept:
        cdef Coverage coverage = self.coverage
        cdef size_t row, variable, best = 0
        cdef int64_t loss, least = 0
        coverage.clock.ticks += coverage.count * coverage.symbols // 2
        for row in range(coverage.count):
            loss = 0
            for variable in range(1, coverage.symbols + 1):
                loss += coverage.losses_of(row)[variable]
            if not row or loss < least:
                best, least = row, loss
        return best

    cdef int step(self) except -1:
        """Try to cover one uncovered tuple."""
        cdef Repairer repairer = self.repairer
        cdef Coverage coverage = self.coverage
        cdef size_t index = random_below(&repairer.random, coverage.missing)
        cdef Tuple wanted = coverage.uncovered[index]
        cdef uint8_t *changed = write_uint8(self.spare)
        cdef int64_t score = 0, row = self.best_move(index, changed, &score)
        if row == NO_ROW:
            row = random_below(&repairer.random, coverage.count)
            repairer.find_model(wanted, coverage.row(row), changed)
        elif score <= 0:
            coverage.add_weight(wanted, 1 + -score // 4)
            if score < 0:
                return 0
        return self.replace(row, changed)

    cdef int64_t best_move(self, size_t index, uint8_t *changed, int64_t *best) noexcept:
        """The row that takes the uncovered tuple at the best score, and what it becomes."""
        cdef Repairer repairer = self.repairer
        cdef Coverage coverage = self.coverage
        cdef size_t row = random_below(&repairer.random, coverage.count), _turn
        cdef int64_t score, chosen = NO_ROW, tried = 0
        repairer.assume_all(repairer.facts, coverage.uncovered[index])
        cdef size_t implied = repairer.size
        cdef int64_t weight = coverage.weight(coverage.uncovered[index])
        for _turn in range(coverage.count):
            row = row + 1 if row + 1 < coverage.count else 0
            # The implied literals alone lose too much, unless many other tuples are gained.
            if chosen != NO_ROW and self.loss(row) > 2 * weight - min(best[0], 0):
                continue
            if repairer.repair(repairer.facts, coverage.row(row), coverage.losses_of(row)):
                score = self.gain(row, index) - self.loss(row)
                if chosen == NO_ROW or score > best[0]:
                    best[0], chosen = score, row
                    memcpy(changed, coverage.row(row), coverage.width)
                    repairer.write_trail(changed)
            repairer.undo(repairer.facts, implied)
            tried += 1
            if tried >= MOST_CANDIDATES:
                break
        repairer.undo(repairer.facts, 0)
        return chosen

    cdef inline int64_t loss(self, size_t row) noexcept:
        """Of writing the trail to the row. A tuple counts once for each cell of it that changes."""
        cdef const uint8_t *cells = self.coverage.row(row)
        cdef const int64_t *losses = self.coverage.losses_of(row)
        cdef const Literal *trail = self.repairer.trail
        cdef size_t at, symbols = self.repairer.symbols
        cdef int64_t total = 0
        self.repairer.clock.ticks += 4 + self.repairer.size
        for at in range(self.repairer.size):
            if variable_of(trail[at]) <= symbols:
                total += losses[variable_of(trail[at])] * (1 - holds(cells, trail[at]))
        return total

    cdef inline int64_t gain(self, size_t row, size_t index) noexcept:
        """Of writing the trail to the row, among the uncovered tuples from `index` on."""
        cdef Coverage coverage = self.coverage
        cdef const uint8_t *cells = coverage.row(row)
        cdef const uint8_t *fixed = self.repairer.facts
        cdef size_t _turn, count = min(coverage.missing, <size_t>MOST_GAINS)
        cdef int64_t total = 0
        cdef Tuple each
        coverage.clock.ticks += 3 * count
        for _turn in range(count):
            each = coverage.uncovered[index]
            index = index + 1 if index + 1 < coverage.missing else 0
            if (will_hold(cells, fixed, each.a) & will_hold(cells, fixed, each.b)
                    & will_hold(cells, fixed, each.c)):
                total += coverage.weight(each)
        return total

    cdef int replace(self, size_t row, const uint8_t *model) except -1:
        """All cells are unset before any is set, so only tuples of the two models are seen."""
        cdef Coverage coverage = self.coverage
        cdef uint8_t *cells = coverage.row(row)
        cdef size_t variable
        for variable in range(1, coverage.symbols + 1):
            if cells[variable] != model[variable]:
                coverage.unset(row, variable)
        for variable in range(1, coverage.symbols + 1):
            if cells[variable] == UNSET:
                coverage.set(row, literal_of(variable, model[variable]))
        memcpy(cells, model, coverage.width)
        coverage.drop_covered(row)
        return 0


cdef inline bint will_hold(const uint8_t *row, const uint8_t *fixed, Literal literal) noexcept:
    return fixed[literal] | (holds(row, literal) & (fixed[negate(literal)] ^ 1))
