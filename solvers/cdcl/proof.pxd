# Logs learnt and deleted clauses as DRAT text. Each added clause follows from the live ones by
# unit propagation.

from libc.stdint cimport uint32_t

from solvers.cdcl.state cimport Proof, State
from solvers.native.literals cimport Literal, is_positive, variable_of

cdef enum:
    PROOF_BUFFER = 65536
    LONGEST_WORD = 16


cdef inline int log_clause(State *s, const Literal *literals, size_t size,
                           bint deleted) except -1 nogil:
    cdef Proof *proof = &s.proof
    cdef size_t at
    if proof.write == NULL:
        return 0
    if deleted:
        put_pair(proof, c'd', c' ')
    for at in range(size):
        put_literal(proof, literals[at])
    return put_pair(proof, c'0', c'\n')


cdef inline int log_facts(State *s, uint32_t count) except -1 nogil:
    """Call before deleting clauses: a checker would lose a fact along with its reason."""
    while s.proof.write != NULL and s.proof.facts_logged < count:
        log_clause(s, s.trail + s.proof.facts_logged, 1, False)
        s.proof.facts_logged += 1
    return 0


cdef inline int put_literal(Proof *proof, Literal literal) except -1 nogil:
    cdef uint32_t variable = variable_of(literal), power = 1
    if not is_positive(literal):
        proof.text[proof.size] = c'-'
        proof.size += 1
    while power <= variable // 10:
        power *= 10
    while power > 1:
        proof.text[proof.size] = c'0' + variable // power % 10
        proof.size += 1
        power //= 10
    return put_pair(proof, c'0' + variable % 10, c' ')


cdef inline int put_pair(Proof *proof, char first, char second) except -1 nogil:
    """Leaves room for one more word."""
    proof.text[proof.size], proof.text[proof.size + 1] = first, second
    proof.size += 2
    return flush_proof(proof) if proof.size > PROOF_BUFFER - LONGEST_WORD else 0


cdef inline int flush_proof(Proof *proof) except -1 nogil:
    cdef size_t size = proof.size
    proof.size = 0
    if size:
        with gil:
            (<object>proof.write)(proof.text[:size])
    return 0
