"""The byte loops of the DIMACS reader. They find numbers and lines; reader.py judges them."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, strcspn

from cnf.support.integers cimport Integers, append, as_bytes


cdef inline bint is_blank(unsigned char byte) noexcept nogil:
    return byte == c' ' or byte == c'\t' or byte == c'\f' or byte == c'\v'


cdef inline bint is_line_end(unsigned char byte) noexcept nogil:
    return byte == c'\n' or byte == c'\r'


cdef inline Py_ssize_t line_end(const unsigned char *text, Py_ssize_t at,
                                Py_ssize_t size) noexcept nogil:
    while True:
        at += strcspn(<const char *>text + at, "\r\n")
        if at == size or text[at]:
            return at
        at += 1  # past a NUL that is not the one at the end


cdef inline bint is_counter_line(const unsigned char *text) noexcept nogil:
    """Model counters give weights after `w`, and a projection after `vp`."""
    if text[0] == c'w':
        return is_blank(text[1])
    return text[0] == c'v' and text[1] == c'p' and is_blank(text[2])


cdef inline bint is_numbered(const unsigned char *comment) noexcept nogil:
    """Whether it starts as `c 12 ` does."""
    cdef Py_ssize_t at = 2
    if comment[1] != c' ':
        return False
    while c'0' <= comment[at] <= c'9':
        at += 1
    return at > 2 and comment[at] == c' '


def first_content(bytes data, Py_ssize_t at=0):
    """The index of the first byte that is neither white space nor in a comment, or len(data)."""
    cdef const unsigned char *text = data
    cdef Py_ssize_t size = len(data)
    while at < size:
        if text[at] == c'c':
            at = line_end(text, at, size)
        elif is_blank(text[at]) or is_line_end(text[at]):
            at += 1
        else:
            break
    return at


cdef inline bint is_ascii_word(const unsigned char *letters, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(size):
        if not c'!' <= letters[at] <= c'~':
            return False
    return True


cdef inline int append_wide(Integers *integers, int64_t item) except -1:
    append(integers, 0)
    append(integers, 0)
    memcpy(integers.items + integers.size - 2, &item, sizeof(item))
    return 0


cdef bytes taken(Integers *integers):
    cdef bytes whole = as_bytes(integers, 0)
    free(integers.items)
    integers[0] = Integers(NULL, 0, 0)
    return whole


cdef class Scan:
    """One pass over `data`, up to its end, a `%` trailer or the first bad token.

    With `lines_end_clauses`, a line that lacks its 0 still ends its clause.
    """

    cdef readonly bytes literals
    cdef readonly bytes clause_starts, clause_lines  # in `literals` and in the file, if asked for
    cdef Integers numbers, starts, lines
    cdef readonly list remarks  # (line, start, end) of each line that starts with p, w or vp
    cdef bytes data
    cdef Integers comment_spans  # the line, start and end of each, in 64 bits
    cdef readonly list unnumbered  # the bytes of each comment that does not start as `c 12 ` does
    cdef readonly Py_ssize_t clauses, lines_with_numbers, line, highest
    cdef readonly Py_ssize_t stopped_at  # len(data) when all was read
    cdef readonly bint too_large, unterminated

    def __init__(self, bytes data, int64_t largest, bint lines_end_clauses, bint want_lines):
        self.data, self.remarks, self.unnumbered = data, [], []
        self.run(data, len(data), largest, lines_end_clauses, want_lines)
        self.literals = taken(&self.numbers)
        self.clause_starts, self.clause_lines = taken(&self.starts), taken(&self.lines)

    def __dealloc__(self):
        free(self.numbers.items)
        free(self.starts.items)
        free(self.lines.items)
        free(self.comment_spans.items)

    def comments(self):
        """The line of each, and its text after the c."""
        cdef const unsigned char *text = self.data
        cdef const int64_t *spans = <int64_t *>self.comment_spans.items
        cdef Py_ssize_t index
        return [
            (spans[index], text[spans[index + 1] + 1:spans[index + 2]].decode("utf-8"))
            for index in range(0, self.comment_spans.size // 2, 3)
        ]

    def counted_comments(self):
        """Pick out the comments that count from 1, as `c 1 rain` and `c 2$ wet` do.

        Returns the text after each number, the indexes of the texts that need a closer look, and
        the other comments after their c. A word of ASCII needs none, unless it may be prose.
        """
        cdef const unsigned char *text = self.data
        cdef const int64_t *spans = <int64_t *>self.comment_spans.items
        cdef list texts = [], doubtful = [], others = []
        cdef Py_ssize_t index, start, end, at, number
        cdef str rest
        for index in range(0, self.comment_spans.size // 2, 3):
            start, end = spans[index + 1], spans[index + 2]
            at, number = start + 2, 0
            while at < min(end, start + 11) and c'0' <= text[at] <= c'9':
                number = 10 * number + (text[at] - c'0')
                at += 1
            if at < end and text[at] == c'$':
                at += 1
            if (at + 1 >= end or text[start + 1] != c' ' or text[at] != c' '
                    or number != len(texts) + 1):
                others.append(text[start + 1:end].decode("utf-8"))
                continue
            at += 1
            rest = text[at:end].decode("utf-8")
            if not is_ascii_word(text + at, end - at) or (
                    text[at] in b'"vcl' and rest.startswith(('"', "var", "clause", "literals"))):
                doubtful.append(len(texts))
            texts.append(rest)
        return texts, doubtful, others

    cdef int run(self, const unsigned char *text, Py_ssize_t size, int64_t largest,
                 bint lines_end_clauses, bint want_lines) except -1:
        # Python ends every bytes object with a NUL, so text[size] may be read.
        cdef Py_ssize_t at = 0, start = 0, digits, line = 1, last_numbered = 0
        cdef int64_t number
        cdef unsigned char byte
        cdef bint in_clause = False
        while at < size:
            byte = text[at]
            if is_blank(byte):
                at += 1
                continue
            if is_line_end(byte):
                at += 2 if byte == c'\r' and text[at + 1] == c'\n' else 1
                line += 1
                if in_clause and lines_end_clauses:
                    append(&self.numbers, 0)
                    in_clause = False
                if line & 0xFFFF == 0:
                    PyErr_CheckSignals()
                continue
            start = at
            if byte >= c'c' and (byte == c'c' or byte == c'p'
                                 or (last_numbered != line and is_counter_line(text + at))):
                at = line_end(text, at, size)
                if byte != c'c':
                    self.remarks.append((line, start, at))
                    continue
                append_wide(&self.comment_spans, line)
                append_wide(&self.comment_spans, start)
                append_wide(&self.comment_spans, at)
                if not is_numbered(text + start):
                    self.unnumbered.append(text[start:at])
                continue
            if byte == c'-' or byte == c'+':
                at += 1
            digits, number = at, 0
            while c'0' <= text[at] <= c'9' and number <= largest:
                number = 10 * number + (text[at] - c'0')
                at += 1
            self.too_large = number > largest
            if (self.too_large or at == digits or (number == 0 and digits > start)
                    or not (at == size or is_blank(text[at]) or is_line_end(text[at]))):
                at = start
                break
            if last_numbered != line:
                last_numbered = line
                self.lines_with_numbers += 1
            if not in_clause:
                if want_lines:
                    append(&self.lines, <int32_t>line)
                    append(&self.starts, <int32_t>self.numbers.size)
                self.clauses += 1
            append(&self.numbers, <int32_t>(-number if byte == c'-' else number))
            self.highest = max(self.highest, number)
            in_clause = number != 0
        self.stopped_at, self.line, self.unterminated = at, line, in_clause
        if in_clause:
            append(&self.numbers, 0)
        return 0
