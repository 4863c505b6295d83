"""The linear inequalities that sentences state, given the literals that are known.

An inequality is over atoms: symbols, and compound operands, which are taken whole. A sum under a
condition gives an inequality only once the condition is known to hold.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from cnf.rewriting.junctions import conjuncts, disjuncts, is_conjunction, signed
from cnf.sentence import And, Cardinality, Iff, Implies, Or, Sentence, Symbol, postorder
from kb.explain.three_valued import evaluated
from solvers.budget import Budget
from solvers.linear.groups import ClauseRows
from solvers.linear.rows import Row, normalized

_MOST_PARTS = 20_000  # of one sentence, whose shared parts could otherwise be exponentially many
_LARGEST_PAIRED = 8  # literals of an at-most-one group that is also read as pairwise exclusions


class Stated(NamedTuple):
    """`row` follows from the sentences whose indices are its `sources`, and the known `names`."""

    row: Row
    names: tuple[str, ...]
    unit: Fraction = Fraction(1)  # what a weight of 1 in the row is, as the user wrote it
    is_weighted: bool = False


class Inequalities:
    """`atoms[v - 1]` is the atom of variable v, and `values` has those whose value is known."""

    def __init__(
        self, sentences: Sequence[Sentence], known: Mapping[str, bool], budget: Budget
    ) -> None:
        self._known, self._budget = known, budget
        self._variables: dict[Sentence, int] = {}
        self._clauses: list[tuple[list[int], int, tuple[str, ...]]] = []
        self.sums: list[Stated] = []
        # By variable: the literal that the first sum over it counts.
        self.counted: dict[int, int] = {}
        for index, sentence in enumerate(sentences):
            self._read(sentence, index)
        self.atoms = list(self._variables)
        values = ((variable, self._value(atom)) for atom, variable in self._variables.items())
        self.values = {variable: value for variable, value in values if value is not None}
        clauses = list(enumerate(literals for literals, _, _ in self._clauses))
        units = [Row((each[0],), (1,), 1, (index,)) for index, each in clauses if len(each) == 1]
        longer = [(index, each) for index, each in clauses if len(each) > 1]
        merged = ClauseRows(longer, set(self._variables.values()), budget)
        self.has_groups = max(merged.group_sizes, default=0) > 2
        self.clauses = list(map(self._from_clauses, units + merged.rows))

    def names_in(self, atom: Sentence) -> tuple[str, ...]:
        """The known symbols that the value of an atom rests on."""
        return tuple(name for name in atom.symbols if name in self._known)

    def _from_clauses(self, row: Row) -> Stated:
        used = [self._clauses[index] for index in row.sources]
        sources = tuple(sorted({source for _, source, _ in used}))
        return Stated(row._replace(sources=sources), tuple(n for *_, names in used for n in names))

    def _value(self, node: Sentence) -> bool | None:
        if type(node) is Symbol:
            return self._known.get(node.name)
        return evaluated(node, self._known)[id(node)]

    def _literal(self, node: Sentence, positive: bool = True) -> int:
        atom, positive = signed(node, positive)
        variable = self._variables.setdefault(atom, len(self._variables) + 1)
        return variable if positive else -variable

    def _read(self, sentence: Sentence, source: int) -> None:
        # Each part holds unless one of its literals does, given the known names.
        pending: list[tuple[Sentence, bool, list[int], tuple[str, ...]]]
        pending = [(*signed(sentence), [], ())]
        for _ in range(_MOST_PARTS):
            if not pending:
                return
            self._budget.check()
            node, positive, literals, names = pending.pop()
            if isinstance(node, Cardinality) and not literals:
                sums = list(self._sums(node, positive, source, names))
                self.sums += sums
                self._clauses += [(each, source, names) for each in self._links(node, sums)]
            elif parts := _conjoined(node, positive):
                pending += [(*part, literals, names) for part in reversed(parts)]
            elif (left := self._open_disjuncts(node, positive)) is not None:
                open_parts, names = left[0], names + left[1]
                compound = [each for each in open_parts if type(each[0]) is not Symbol]
                is_nested = len(compound) == 1 and compound[0][0] is not node
                inner = compound[0] if is_nested else None
                more = [self._literal(*each) for each in open_parts if each is not inner]
                literals = list(dict.fromkeys(literals + more))
                if inner:
                    pending.append((*inner, literals, names))
                elif literals:
                    self._clauses.append((literals, source, names))

    def _links(self, node: Cardinality, sums: list[Stated]) -> Iterator[list[int]]:
        """Clauses that tie a sum to others: "at most one shift a day" and "at most five days with
        some shift" together bound the number of shifts."""
        for (literals, weights, bound, _), *_ in sums:
            if set(weights) == {1} and 0 < bound == len(literals) - 1 < _LARGEST_PAIRED:
                yield from map(list, combinations(literals, 2))
        for atom, _ in map(signed, node.args):
            if type(atom) in (And, Or):
                some, *parts = (
                    self._literal(each, type(atom) is Or) for each in (atom, *atom.args)
                )
                yield list(dict.fromkeys([-some, *parts]))
                yield from ([some, -part] for part in parts)

    def _open_disjuncts(
        self, node: Sentence, positive: bool
    ) -> tuple[list[tuple[Sentence, bool]], tuple[str, ...]] | None:
        """Those not known to be false, and the names that falsify the rest. None if one is true."""
        parts = disjuncts(node, positive)
        values = [self._value(part) for part, _ in parts]
        pairs = list(zip(parts, values, strict=True))
        if any(value == sign for (_, sign), value in pairs):
            return None
        # A sum that the known literals break is kept, since its numbers are the explanation.
        is_open = [value is None or isinstance(part, Cardinality) for (part, _), value in pairs]
        if sum(is_open) > 1:
            is_open = [value is None for value in values]
        closed = (part for (part, _), each in zip(parts, is_open, strict=True) if not each)
        names = tuple(name for part in closed for name in self.names_in(part))
        return [part for part, each in zip(parts, is_open, strict=True) if each], names

    def _sums(
        self, node: Cardinality, positive: bool, source: int, names: tuple[str, ...]
    ) -> Iterator[Stated]:
        terms = list(zip(map(self._literal, node.args), node.units, strict=True))
        for literal, _ in terms:
            self.counted.setdefault(abs(literal), literal)
        (least, most), total = node.span, sum(node.units)
        if not positive:
            if least > 0 and most < total:
                return  # "not exactly" is no inequality
            least, most = (most + 1, total) if least <= 0 else (0, least - 1)
        unit = Fraction(sum(node.weights), total) if total else Fraction(1)
        for sign, bound, is_binding in (1, least, least > 0), (-1, most, most < total):
            if is_binding:
                row = normalized([(each, sign * units) for each, units in terms], sign * bound)
                yield Stated(row._replace(sources=(source,)), names, unit, node.is_weighted)


def _conjoined(node: Sentence, positive: bool) -> list[tuple[Sentence, bool]]:
    if type(node) is Iff and positive:
        left, right = node.args
        return [(Implies(left, right), True), (Implies(right, left), True)]
    return conjuncts(node, positive) if is_conjunction(node, positive) else []


def sums_in(sentence: Sentence) -> list[Cardinality]:
    return [node for node in postorder(sentence) if isinstance(node, Cardinality)]
