"""Sentences to clauses: sympy's CNF for small ones, and Tseitin's encoding for large ones.

`tseitin.pxi` chooses between them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cnf.encoding.flat import as_array
from cnf.encoding.kernel import Circuit, check_for, encode_into, number_symbols
from cnf.entry import Entry
from cnf.formula import Formula
from cnf.sentence import Sentence
from cnf.support.limits import Check
from cnf.support.progress import tracked


def entries_to_cnf(
    entries: Sequence[Entry],
    first_symbols: Iterable[str] = (),
    check: Check = None,
    keep_sums: bool = False,
) -> Formula:
    circuit = Circuit(keep_sums)
    circuit.check = check
    circuit.declare(first_symbols)
    for entry in entries:
        number_symbols(circuit, entry.sentence)
    each = tracked(entries, "converting sentences") if len(entries) > 1 else entries
    own = [encode(circuit, entry.sentence, check) for entry in each]
    names = {variable: name for name, variable in circuit.variables.items()}
    clauses_say_less = bool(circuit.gates) or any(entry.label is not None for entry in entries)
    origin = tuple(entries) if clauses_say_less else ()
    literals = as_array([*own, *circuit.definitions.values()])
    gates = list(circuit.linear_gates.values())
    return Formula._from_flat(literals, circuit.num_vars, names, origin, gates)


def encode(circuit: Circuit, sentence: Sentence, check: Check = None) -> bytes:
    """The sentence's own clauses, flat. Its auxiliary variables are defined in `circuit`."""
    circuit.check = check_for(sentence, check)
    return encode_into(circuit, sentence)
