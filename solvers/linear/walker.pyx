"""Local search over linear rows, with row weights that grow at a local minimum (as in the
feasibility jump of Luteberget and Sartor, 2023). It works in floating point, and only proposes."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from solvers.native.buffers cimport write_double, write_int64, write_uint8
from solvers.native.prng cimport random_below

import numpy as np

cdef enum:
    MOST_CANDIDATES = 100
    TABU_FLIPS = 3
    MOST_PENALTY = 50
    LONGEST_CHAIN = 8
    FIRST_CANDIDATES = 3  # for the first flip of a chain; few, so that chains vary
    PENALTY_ODDS = 10  # one in so many chains that gain nothing raises a penalty
    UPHILL_ODDS = 10  # one in so many flips that lose is made

cdef double TOLERANCE = 1e-9


cdef class Walker:
    """Invariant: `violated[:num_violated]` lists the rows whose surplus is negative."""

    cdef list arrays  # they own the memory of the pointers
    cdef int64_t *row_starts
    cdef int64_t *columns
    cdef int64_t *column_starts
    cdef int64_t *rows
    cdef int64_t *violated
    cdef int64_t *positions
    cdef int64_t *tabu_until
    cdef double *by_row
    cdef double *by_column
    cdef double *surplus
    cdef double *penalties
    cdef uint8_t *current
    cdef object values  # the array of `current`
    cdef int64_t num_rows, num_violated, flips, ticks
    cdef uint64_t random
    cdef double best_gain
    cdef bint chains

    def __init__(
        self, row_of, columns, coefficients, bounds, int64_t size, uint64_t seed, bint chains
    ):
        """The entries are sorted by row. It starts with every column false. With `chains`, a move
        has several flips, such as the swaps that tight rows call for."""
        cdef int64_t row
        order = np.argsort(columns, kind="stable")
        self.arrays, self.num_rows = [], len(bounds)
        self.row_starts = self.integers(np.searchsorted(row_of, np.arange(self.num_rows + 1)))
        self.column_starts = self.integers(np.searchsorted(columns[order], np.arange(size + 1)))
        self.columns = self.integers(columns)
        self.rows = self.integers(row_of[order])
        self.violated = self.integers(np.zeros(self.num_rows))
        self.positions = self.integers(np.zeros(self.num_rows))
        self.tabu_until = self.integers(np.zeros(size))
        self.by_row = self.doubles(coefficients)
        self.by_column = self.doubles(coefficients[order])
        self.surplus = self.doubles(np.zeros(self.num_rows))
        self.penalties = self.doubles(np.ones(self.num_rows))
        self.values = np.zeros(size, np.bool_)
        self.current = write_uint8(self.values)
        self.random, self.chains = seed, chains
        for row in range(len(bounds)):
            self.shift(row, -bounds[row])

    cdef int64_t *integers(self, items) except? NULL:
        array = np.array(items, np.int64)
        self.arrays.append(array)
        return write_int64(array)

    cdef double *doubles(self, items) except? NULL:
        array = np.array(items, np.float64)
        self.arrays.append(array)
        return write_double(array)

    def raise_bound(self, int64_t row, double amount):
        self.shift(row, -amount)

    def walk(self, int64_t ticks):
        """The values, if they come to satisfy every row within this many visits of an entry."""
        cdef int64_t row
        self.ticks = 0
        with nogil:
            while self.num_violated and self.ticks < ticks:
                row = self.violated[random_below(&self.random, self.num_violated)]
                if self.chains:
                    self.chain(row)
                else:
                    self.repair(row)
        return None if self.num_violated else self.values.copy()

    cdef void repair(self, int64_t row) noexcept nogil:
        self.flips += 1
        cdef int64_t best = self.candidate(row, MOST_CANDIDATES)
        if self.best_gain <= 0:
            self.penalize(row)
        if best >= 0 and (self.best_gain >= 0 or not random_below(&self.random, UPHILL_ODDS)):
            self.flip(best)

    cdef int64_t candidate(self, int64_t row, int64_t most) noexcept nogil:
        """The best of some columns that help the row, or -1. Sets `best_gain`."""
        cdef int64_t start = self.row_starts[row], length = self.row_starts[row + 1] - start
        cdef int64_t offset = random_below(&self.random, length)
        cdef int64_t best = -1, seen = 0, step, at, column
        cdef double gain, best_gain = 0
        for step in range(length):
            at = start + (offset + step) % length
            column = self.columns[at]
            self.ticks += 1
            if (self.by_row[at] > 0) == self.current[column]:
                continue
            if self.tabu_until[column] > self.flips:
                continue
            gain = self.gain(column)
            if best < 0 or gain > best_gain:
                best, best_gain = column, gain
            seen += 1
            if seen == most:
                break
        self.best_gain = best_gain
        return best

    cdef void chain(self, int64_t first) noexcept nogil:
        """An ejection chain: each flip repairs a row that an earlier one harmed. The best prefix
        is kept, unless it loses."""
        cdef int64_t[LONGEST_CHAIN] flipped
        cdef int64_t row = first, length = 0, kept = 0, column, at
        cdef double total = 0, best = -TOLERANCE
        self.flips += 2 + TABU_FLIPS  # so that only the columns of this chain are tabu
        while row >= 0 and length < LONGEST_CHAIN:
            column = self.candidate(row, MOST_CANDIDATES if length else FIRST_CANDIDATES)
            if column < 0:
                break
            total += self.gain(column)
            self.flip(column)
            flipped[length] = column
            length += 1
            if total >= best or not self.num_violated:
                best, kept = total, length
            if best > TOLERANCE:
                break
            row, at = -1, length
            while row < 0 and at:
                at -= 1
                row = self.harmed(flipped[at])
        while length > kept:
            length -= 1
            self.flip(flipped[length])
        if best <= TOLERANCE and not random_below(&self.random, PENALTY_ODDS):
            self.penalize(first)

    cdef int64_t harmed(self, int64_t column) noexcept nogil:
        """A random one of the violated rows that the column's value counts against, or -1."""
        cdef int64_t at, row = -1, seen = 0
        for at in range(self.column_starts[column], self.column_starts[column + 1]):
            self.ticks += 1
            if (self.by_column[at] > 0) == self.current[column]:
                continue
            if self.surplus[self.rows[at]] < -TOLERANCE:
                seen += 1
                if not random_below(&self.random, seen):
                    row = self.rows[at]
        return row

    cdef void penalize(self, int64_t row) noexcept nogil:
        self.penalties[row] += 1
        if self.penalties[row] > MOST_PENALTY:
            self.halve_penalties()

    cdef void halve_penalties(self) noexcept nogil:
        cdef int64_t row
        for row in range(self.num_rows):
            self.penalties[row] = (self.penalties[row] + 1) / 2
        self.ticks += self.num_rows

    cdef double gain(self, int64_t column) noexcept nogil:
        cdef double total = 0, old, sign = -1 if self.current[column] else 1
        cdef int64_t at
        for at in range(self.column_starts[column], self.column_starts[column + 1]):
            old = self.surplus[self.rows[at]]
            total += self.penalties[self.rows[at]] * (
                min(old + sign * self.by_column[at], 0.0) - min(old, 0.0)
            )
            self.ticks += 1
        return total

    cdef void flip(self, int64_t column) noexcept nogil:
        cdef double sign = -1 if self.current[column] else 1
        cdef int64_t at
        self.current[column] ^= 1
        self.tabu_until[column] = self.flips + 2 + random_below(&self.random, TABU_FLIPS)
        for at in range(self.column_starts[column], self.column_starts[column + 1]):
            self.shift(self.rows[at], sign * self.by_column[at])

    cdef void shift(self, int64_t row, double change) noexcept nogil:
        cdef bint was_violated = self.surplus[row] < -TOLERANCE
        cdef int64_t last
        self.surplus[row] += change
        if was_violated == (self.surplus[row] < -TOLERANCE):
            return
        if was_violated:
            self.num_violated -= 1
            last = self.violated[self.num_violated]
            self.violated[self.positions[row]], self.positions[last] = last, self.positions[row]
        else:
            self.violated[self.num_violated], self.positions[row] = row, self.num_violated
            self.num_violated += 1
