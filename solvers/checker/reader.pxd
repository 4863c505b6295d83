# Reads the next step of a proof into the current clause.
#
# Text: DIMACS literals closed by 0, after a `d` for a deletion. A line break is only a space,
# except that it ends a comment, which opens with `c`.
# Binary: `a` or `d`, then literals closed by 0. A literal is 2v, or 2v + 1 when negative, written
# seven bits to a byte from the lowest, with the top bit set in all bytes but the last.

from libc.stdint cimport uint64_t

from solvers.checker.state cimport State
from solvers.checker.step cimport begin_step, include_literal

cdef enum:
    END
    ADDITION
    DELETION
    MALFORMED


cdef struct Reader:
    const unsigned char *at
    const unsigned char *end
    bint is_binary
    size_t steps
    size_t line
    size_t step_line  # where the step opens, or where its fault is
    const char *fault


cdef inline int read_step(Reader *reader, State *s) except -1 nogil:
    begin_step(s)
    if not reader.is_binary:
        skip_blanks(reader)
    if reader.at == reader.end:
        return END
    reader.steps += 1
    reader.step_line = reader.line
    return read_binary_step(reader, s) if reader.is_binary else read_text_step(reader, s)


cdef inline int read_text_step(Reader *reader, State *s) except -1 nogil:
    cdef int kind = DELETION if skip(reader, c'd') else ADDITION
    cdef uint64_t number = 0
    cdef bint positive
    while True:
        skip_blanks(reader)
        if reader.at == reader.end:
            return refuse(reader, "the proof ends before the clause's closing 0")
        positive = skip(reader, c'+') or not skip(reader, c'-')
        if not read_decimal(reader, &number):
            reader.step_line = reader.line
            return MALFORMED
        if number == 0:
            return kind
        include_literal(s, number, positive)


cdef inline bint read_decimal(Reader *reader, uint64_t *number) noexcept nogil:
    cdef const unsigned char *start = reader.at
    number[0] = 0
    while reader.at < reader.end and c'0' <= reader.at[0] <= c'9':
        number[0] = 10 * number[0] + (reader.at[0] - c'0')
        reader.at += 1
        if number[0] >= 1000000000000000000ULL:
            reader.fault = "a variable has more than 18 digits"
            return False
    if reader.at == start or (reader.at < reader.end and not is_blank(reader.at[0])):
        reader.fault = "expected a literal or 0"
        return False
    return True


cdef inline void skip_blanks(Reader *reader) noexcept nogil:
    cdef bint in_comment = False
    cdef unsigned char byte
    while reader.at < reader.end:
        byte = reader.at[0]
        if not (in_comment or is_blank(byte) or byte == c'c'):
            return
        reader.at += 1
        if byte == c'\r':
            skip(reader, c'\n')
        if byte == c'\r' or byte == c'\n':
            reader.line += 1
            in_comment = False
        elif byte == c'c':
            in_comment = True


cdef inline bint is_blank(unsigned char byte) noexcept nogil:
    return byte == c' ' or c'\t' <= byte <= c'\r'


cdef inline int read_binary_step(Reader *reader, State *s) except -1 nogil:
    cdef int kind = DELETION if skip(reader, c'd') else ADDITION
    cdef uint64_t code = 0
    if kind == ADDITION and not skip(reader, c'a'):
        return refuse(reader, "a binary step must open with a or d")
    while read_code(reader, &code):
        if code == 0:
            return kind
        if code == 1:
            return refuse(reader, "-0 is not a literal")
        include_literal(s, code >> 1, not code & 1)
    return MALFORMED


cdef inline bint read_code(Reader *reader, uint64_t *code) noexcept nogil:
    cdef unsigned char byte
    cdef int shift
    code[0] = 0
    for shift in range(0, 63, 7):
        if reader.at == reader.end:
            reader.fault = "the proof ends before the clause's closing 0"
            return False
        byte = reader.at[0]
        reader.at += 1
        code[0] |= <uint64_t>(byte & 0x7F) << shift
        if byte < 0x80:
            return True
    reader.fault = "a literal has more than 9 bytes"
    return False


cdef inline bint skip(Reader *reader, unsigned char byte) noexcept nogil:
    if reader.at == reader.end or reader.at[0] != byte:
        return False
    reader.at += 1
    return True


cdef inline int refuse(Reader *reader, const char *fault) noexcept nogil:
    reader.fault = fault
    return MALFORMED
