"""Writes linear OPB with the same number of models.

A clause or a sum at the top of a sentence is one constraint. Anything else goes through the
encoder, whose auxiliary variables follow the symbols.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator

from cnf.encoding.encoder import encode
from cnf.encoding.flat import ALWAYS
from cnf.encoding.kernel import Circuit, literal_of, number_symbols
from cnf.formats.document import Document
from cnf.formats.opb.comments import name_lines, with_origin
from cnf.linear import LinearGate
from cnf.sentence import And, AtMost, Cardinality, Exactly, Sentence
from cnf.text.numbers import spell_number

Terms = Iterable[tuple[int, int]]  # each literal with its weight


def document_lines(document: Document, plain: bool = False) -> Iterator[str]:
    entries, objective = document.all_entries(), document.objective
    costs = objective.terms if objective else ()
    circuit, rows = Circuit(keep_sums=True), _Rows()
    circuit.declare(document.declared)
    for sentence in [*(entry.sentence for entry in entries), *(each for each, _ in costs)]:
        number_symbols(circuit, sentence)
    for entry in entries:
        for part in _conjuncts(entry.sentence):
            if isinstance(part, Cardinality):
                rows.add_sum(part, [literal_of(circuit, each) for each in part.args])
            else:
                rows.add_clauses(encode(circuit, part))
    terms = [(literal_of(circuit, sentence), weight) for sentence, weight in costs]
    for clauses in circuit.definitions.values():
        rows.add_clauses(clauses)
    for gate in circuit.linear_gates.values():
        rows.add_gate(gate)

    num_vars, lines = circuit.num_vars, []
    if objective:
        weights, constant = _by_variable(terms)
        if constant or not weights:  # The format has no constants, so a true variable carries it.
            num_vars += 1
            weights[num_vars] = constant
            rows.add([(num_vars, 1)], ">=", 1)
        rows.note_size(weights.values())
        lines.append(f"{'max' if objective.is_maximum else 'min'}: {_spelled(weights)} ;\n")
    if rows.lines and not num_vars:  # A constraint without variables was written with 0 x1.
        num_vars = 1
        rows.add([(1, 1)], ">=", 1)
    yield (
        f"* #variable= {num_vars} #constraint= {len(rows.lines)} #equal= {rows.equalities} "
        f"intsize= {rows.bits}\n"
    )
    names = list(circuit.variables)
    lines += rows.lines
    says_less = num_vars > len(names) or any(entry.label is not None for entry in entries)
    if says_less and not plain:
        lines = with_origin(document, [*name_lines(names), *lines])
    elif any(name != f"x{number}" for number, name in enumerate(names, 1)):
        yield from name_lines(names)
    yield from lines


class _Rows:
    """The constraints as text, with the figures that the header states."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.equalities = 0
        self.bits = 1

    def add(self, terms: Terms, relation: str, bound: int) -> None:
        weights, constant = _by_variable(terms)
        self.equalities += relation == "="
        self.note_size([*weights.values(), bound - constant])
        self.lines.append(f"{_spelled(weights)} {relation} {spell_number(bound - constant)} ;\n")

    def note_size(self, numbers: Iterable[int]) -> None:
        self.bits = max(self.bits, sum(map(abs, numbers)).bit_length())

    def add_sum(self, sentence: Cardinality, literals: list[int]) -> None:
        fewest, most = sentence.span
        terms = zip(literals, sentence.units, strict=True)
        if isinstance(sentence, AtMost):
            self.add([(literal, -weight) for literal, weight in terms], ">=", -most)
        else:
            self.add(terms, "=" if isinstance(sentence, Exactly) else ">=", fewest)

    def add_clauses(self, flat: bytes) -> None:
        clause: list[tuple[int, int]] = []
        for literal in array("i", flat):
            if literal:
                clause.append((literal, 1))
            else:
                self.add(clause, ">=", 1)
                clause = []

    def add_gate(self, gate: LinearGate) -> None:
        """One constraint for each direction. The output's weight alone satisfies the other."""
        terms = list(zip(gate.literals, gate.weights, strict=True))
        self.add([*terms, (-gate.output, gate.bound)], ">=", gate.bound)
        missing = sum(gate.weights) - gate.bound + 1
        self.add([*((-each, w) for each, w in terms), (gate.output, missing)], ">=", missing)


def _conjuncts(sentence: Sentence) -> Iterator[Sentence]:
    stack, seen = [sentence], set()
    while stack:
        part = stack.pop()
        if id(part) not in seen:
            seen.add(id(part))
            if type(part) is And:
                stack += reversed(part.args)
            else:
                yield part


def _by_variable(terms: Terms) -> tuple[dict[int, int], int]:
    """The same sum over variables, and its constant part: linear OPB has no negation."""
    weights: dict[int, int] = {}
    constant = 0
    for literal, weight in terms:
        if abs(literal) == ALWAYS:
            constant += weight if literal > 0 else 0
        else:
            constant += weight if literal < 0 else 0
            change = weight if literal > 0 else -weight
            weights[abs(literal)] = weights.get(abs(literal), 0) + change
    return weights, constant


def _spelled(weights: dict[int, int]) -> str:
    terms = (f"{'+' * (w >= 0)}{spell_number(w)} x{each}" for each, w in weights.items())
    return " ".join(terms) or "+0 x1"
