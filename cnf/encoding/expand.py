"""Clauses over the user's own symbols, for people to read: no auxiliary variables."""

from __future__ import annotations

from cnf.encoding.encoder import encode
from cnf.encoding.kernel import Circuit
from cnf.rewriting.distribution import Distribution, unabsorbed
from cnf.sentence import Not, Or, Sentence, Symbol


def expand(sentence: Sentence) -> list[Sentence]:
    """Equivalent clauses. Raises LimitError when distribution would make too many."""
    circuit = Circuit()
    flat = memoryview(encode(circuit, sentence)).cast("i").tolist()
    if circuit.gates:
        clauses = Distribution(circuit.variables).run(sentence)
    else:
        ends = [index for index, literal in enumerate(flat) if not literal]
        clauses = [flat[start + 1 : end] for start, end in zip([-1, *ends], ends, strict=False)]
    symbols = {variable: Symbol(name) for name, variable in circuit.variables.items()}
    return [
        Or(*[symbols[literal] if literal > 0 else Not(symbols[-literal]) for literal in clause])
        for clause in unabsorbed(clauses)
    ]
