# Finds clauses that define a variable, as an AND or an if-then-else (which covers XOR), and flags
# them IN_GATE. To eliminate it, only resolvents of one such clause with one other are needed.
# Works on the flushed lists of `dense.pxd`.

from libc.stdint cimport uint32_t

from solvers.cdcl.arena cimport IN_GATE
from solvers.cdcl.marks cimport clear_marks, is_marked, mark_literal, mark_literals
from solvers.cdcl.simplify.dense cimport occurrence
from solvers.cdcl.state cimport Clause, State
from solvers.native.literals cimport Literal, negate

cdef enum:
    MOST_FOR_IF_THEN_ELSE = 50  # The search for an if-then-else is quadratic in the clauses.


cdef inline bint find_gate(State *s, Literal output) noexcept nogil:
    return find_and(s, output) or find_and(s, negate(output)) or find_if_then_else(s, output)


cdef inline void clear_gate(State *s, Literal literal) noexcept nogil:
    cdef uint32_t at
    for at in range(s.watches[literal].size):
        occurrence(s, literal, at).flags &= ~IN_GATE


cdef inline Literal partner_in(Clause *binary, Literal literal) noexcept nogil:
    return binary.literals[0] ^ binary.literals[1] ^ literal


cdef inline bint find_and(State *s, Literal output) noexcept nogil:
    """(~output | input) for each input, and (output | ~input | ...): that with fewest inputs."""
    cdef Literal negated = negate(output)
    cdef Clause *clause
    cdef Clause *wide = NULL
    cdef uint32_t at
    mark_literal(s, output)
    for at in range(s.watches[negated].size):
        clause = occurrence(s, negated, at)
        if clause.size == 2:
            mark_literal(s, negate(partner_in(clause, negated)))
    for at in range(s.watches[output].size):
        clause = occurrence(s, output, at)
        if (wide == NULL or clause.size < wide.size) and is_all_marked(s, clause):
            wide = clause
    clear_marks(s)
    if wide == NULL:
        return False
    wide.flags |= IN_GATE
    mark_literals(s, wide)
    for at in range(s.watches[negated].size):
        clause = occurrence(s, negated, at)
        if clause.size == 2 and is_marked(s, negate(partner_in(clause, negated))):
            clause.flags |= IN_GATE
    clear_marks(s)
    return True


cdef inline bint is_all_marked(State *s, Clause *clause) noexcept nogil:
    cdef uint32_t at
    for at in range(clause.size):
        if not is_marked(s, clause.literals[at]):
            return False
    return True


cdef inline bint find_if_then_else(State *s, Literal output) noexcept nogil:
    """(output | c | t), (~output | c | ~t), (output | ~c | e) and (~output | ~c | ~e)."""
    cdef Clause *halves[4]
    cdef Clause *clause
    cdef Literal condition
    cdef uint32_t at, index, half
    if s.watches[output].size + s.watches[negate(output)].size > MOST_FOR_IF_THEN_ELSE:
        return False
    for at in range(s.watches[output].size):
        clause = occurrence(s, output, at)
        for index in range(3 if clause.size == 3 else 0):
            condition = clause.literals[index]
            if (condition != output and find_branch(s, output, condition, halves)
                    and find_branch(s, output, negate(condition), halves + 2)):
                for half in range(4):
                    halves[half].flags |= IN_GATE
                return True
    return False


cdef inline bint find_branch(State *s, Literal output, Literal condition,
                             Clause **pair) noexcept nogil:
    """Two clauses that tie the output to one literal while the condition is false."""
    cdef uint32_t at, index
    cdef Literal tied
    s.clock.ticks += s.watches[output].size // 4
    for at in range(s.watches[output].size):
        pair[0] = occurrence(s, output, at)
        tied = third_literal(pair[0], output, condition)
        for index in range(s.watches[negate(output)].size if tied else 0):
            pair[1] = occurrence(s, negate(output), index)
            if third_literal(pair[1], negate(output), condition) == negate(tied):
                return True
    return False


cdef inline Literal third_literal(Clause *clause, Literal known, Literal wanted) noexcept nogil:
    """0 unless the clause has three literals, `wanted` among them."""
    cdef Literal *literals = clause.literals
    if clause.size != 3 or wanted not in (literals[0], literals[1], literals[2]):
        return 0
    return literals[0] ^ literals[1] ^ literals[2] ^ known ^ wanted
