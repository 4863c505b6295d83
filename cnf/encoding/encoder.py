"""Sentences to clauses, in time and size linear in the sentences.

Each conjunct takes the first of three ways that fits. A clause is copied. A small sentence
is converted by its shape. A large one is taken apart, with helpers for its subsentences.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from cnf.encoding.cardinality import span_clauses, span_literal
from cnf.encoding.circuit import ALWAYS, Circuit, pack, substitute, tidy, unpack
from cnf.encoding.shapes import clauses_by_shape
from cnf.entry import Entry
from cnf.formula import Formula
from cnf.limits import Check
from cnf.rewriting.junctions import Signed, conjuncts, disjuncts, is_conjunction, signed
from cnf.sentence import (
    And,
    Cardinality,
    Constant,
    Iff,
    Implies,
    Or,
    Sentence,
    Symbol,
    Xor,
    postorder,
    size_of,
)

# In `A & B => (C & D & ...)` the guard ~A | ~B is copied into each clause of the rest.
_LONGEST_GUARD = 4
_DEEPEST_GUARD = 3
_QUICK_SIZE = 200  # nodes


def entries_to_cnf(
    entries: Sequence[Entry], first_symbols: Iterable[str] = (), check: Check = None
) -> Formula:
    circuit = Circuit()
    circuit.check = check
    for name in first_symbols:
        circuit.symbol(name)
    for entry in entries:
        _number_symbols(circuit, entry.sentence)
    own = [pack(encode(circuit, entry.sentence, check)) for entry in entries]
    names = {variable: name for name, variable in circuit.variables.items()}
    clauses_say_less = bool(circuit.gates) or any(entry.label is not None for entry in entries)
    origin = tuple(entries) if clauses_say_less else ()
    literals = unpack([*own, *circuit.definitions.values()])
    return Formula._from_flat(literals, circuit.num_vars, names, origin)


def encode(circuit: Circuit, sentence: Sentence, check: Check = None) -> list[int]:
    """The sentence's own clauses, each closed by 0. Its helpers are defined in `circuit`."""
    circuit.check = check and check_for(sentence, check)
    encoder = _Encoder(circuit)
    encoder.require(sentence, True, [], 0)
    return encoder.clauses


def check_for(sentence: Sentence, check: Check) -> Check:
    """A small sentence takes milliseconds at most, and is never stopped."""
    return check if size_of(sentence) > _QUICK_SIZE else None


def _number_symbols(circuit: Circuit, sentence: Sentence) -> None:
    for node in postorder(sentence):
        if type(node) is Symbol:
            circuit.symbol(node.name)
        elif circuit.check:
            circuit.check()


class _Encoder:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.clauses: list[int] = []
        self._known: dict[int, int] = {}  # the literal of each compound node, by id
        self._required: set[int] = set()

    def require(self, node: Sentence, positive: bool, guard: list[int], depth: int) -> None:
        """Add clauses for `guard or node`. The recursion stops at _DEEPEST_GUARD."""
        check = self.circuit.check
        for part, sign in conjuncts(node, positive, check):
            options = disjuncts(part, sign, check)
            compounds = [option for option in options if type(option[0]) is not Symbol]
            if not compounds:
                self._add(guard + self._symbol_literals(options))
                continue
            if not self._require_by_shape(part, sign, guard):
                if not depth:
                    # What follows meets symbols out of order, and numbers go by first mention.
                    _number_symbols(self.circuit, part)
                self._require_large(guard + self._symbol_literals(options), compounds, depth)

    def _symbol_literals(self, options: Sequence[Signed]) -> list[int]:
        number = self.circuit.symbol
        return [
            number(node.name) if positive else -number(node.name)
            for node, positive in options
            if type(node) is Symbol
        ]

    def _require_by_shape(self, node: Sentence, positive: bool, guard: list[int]) -> bool:
        converted = clauses_by_shape(node, positive)
        if converted is None:
            return False
        clauses, leaves = converted
        for clause in substitute(clauses, self._symbol_literals(leaves)):
            self._add(guard + clause)
        return True

    def _require_large(self, guard: list[int], compounds: list[Signed], depth: int) -> None:
        node, positive = compounds[0]
        is_alone = len(compounds) == 1
        # A node met again gets a helper, or sharing would multiply its clauses.
        is_new = id(node) not in self._required
        if is_alone and is_new and is_conjunction(node, positive) and depth < _DEEPEST_GUARD:
            self._required.add(id(node))
            self.require(node, positive, self._shortened(guard), depth + 1)
        elif is_alone and isinstance(node, Cardinality):
            self._require_count(node, positive, guard)
        elif is_alone and isinstance(node, Iff):
            left = self.literal(*signed(node.args[0], positive))
            right = self.literal(*signed(node.args[1]))
            self._add([*guard, -left, right])
            self._add([*guard, left, -right])
        else:
            self._add(guard + [self.literal(*compound) for compound in compounds])

    def _require_count(self, node: Cardinality, positive: bool, guard: list[int]) -> None:
        fewest, most = node.span
        if not positive and fewest == 0:
            fewest, most = most + 1, len(node.args)
        elif not positive and most >= len(node.args):
            fewest, most = 0, fewest - 1
        elif not positive:
            self._add([*guard, self.literal(node, False)])
            return
        literals = [self.literal(*signed(arg)) for arg in node.args]
        guard = self._shortened(guard)
        for clause in span_clauses(self.circuit, literals, fewest, most):
            self._add(guard + clause)

    def _shortened(self, guard: list[int]) -> list[int]:
        return guard if len(guard) <= _LONGEST_GUARD else [self.circuit.any_of(guard)]

    def _add(self, literals: list[int]) -> None:
        clause = tidy(literals)
        if clause is not None:
            self.clauses += clause
            self.clauses.append(0)

    def literal(self, node: Sentence, positive: bool) -> int:
        if isinstance(node, Symbol):
            literal = self.circuit.symbol(node.name)
        else:
            literal = self._known.get(id(node)) or self._define(node)
        return literal if positive else -literal

    def _define(self, root: Sentence) -> int:
        """Give `root` and the compounds inside it their literals, innermost first."""
        pending: list[tuple[Sentence, list[Signed] | None]] = [(root, None)]
        while pending:
            node, operands = pending.pop()
            if id(node) in self._known:
                continue
            if operands is None:
                operands = _operands(node, self.circuit.check)
                pending.append((node, operands))
                pending += [
                    (inner, None) for inner, _ in reversed(operands) if type(inner) is not Symbol
                ]
            else:
                literals = [self.literal(*operand) for operand in operands]
                self._known[id(node)] = self._combine(node, literals)
        return self._known[id(root)]

    def _combine(self, node: Sentence, literals: list[int]) -> int:
        if isinstance(node, And):
            return self.circuit.all_of(literals)
        if isinstance(node, Or | Implies):
            return self.circuit.any_of(literals)
        if isinstance(node, Xor):
            return reduce(self.circuit.differ, literals)
        if isinstance(node, Iff):
            return -self.circuit.differ(*literals)
        if isinstance(node, Cardinality):
            return span_literal(self.circuit, literals, *node.span)
        assert isinstance(node, Constant)
        return ALWAYS if node.value else -ALWAYS


def _operands(node: Sentence, check: Check) -> list[Signed]:
    if isinstance(node, And):
        return conjuncts(node, True, check)
    if isinstance(node, Or | Implies):
        return disjuncts(node, True, check)
    return [signed(arg) for arg in node.args]
