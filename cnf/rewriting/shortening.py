"""Shortens a sentence without a solver, by minimizing its small parts and by factoring."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from cnf.rewriting.covers import Cube, shortest_cover
from cnf.rewriting.factoring import factored
from cnf.rewriting.junctions import (
    conjuncts,
    disjuncts,
    is_conjunction,
    joined,
    literals_in,
    negated,
    rebuilt,
    signed,
)
from cnf.rewriting.rows import columns_of, every_row, true_rows
from cnf.sentence import (
    FALSE,
    TRUE,
    And,
    Cardinality,
    Constant,
    Iff,
    Implies,
    Not,
    Or,
    Sentence,
    Symbol,
    Xor,
    postorder,
    size_of,
)
from cnf.support.limits import Check

MOST_TABLED_SYMBOLS = 8
_LARGEST_MINIMIZED = 20_000  # nodes


def shortest(sentences: Iterable[Sentence]) -> Sentence:
    """The one with the fewest literals, and then the fewest nodes. The first wins a tie."""
    return min(sentences, key=lambda each: (literals_in(each), size_of(each)))


def folded(node: Sentence, args: Sequence[Sentence]) -> Sentence:
    """The node's operator over `args`, without constants or a double negation."""
    if isinstance(node, And | Or):
        return joined(type(node), args)
    rest = [arg for arg in args if type(arg) is not Constant]
    trues = args.count(TRUE)
    if isinstance(node, Cardinality):
        return _folded_count(node, args)
    if type(node) is Not:
        return negated(rest[0]) if rest else Constant(not trues)
    if len(rest) == len(args):
        return rebuilt(node, args)
    if type(node) is Implies:
        return joined(Or, [folded(Not(node), args[:1]), args[1]])
    return _parity(rest, is_odd=(trues + (type(node) is Iff)) % 2 == 0)


def _folded_count(node: Cardinality, args: Sequence[Sentence]) -> Sentence:
    terms = list(zip(node.units, node.weights, args, strict=True))
    taken = [term for term in terms if term[2] == TRUE]
    left = [term for term in terms if type(term[2]) is not Constant]
    fewest, most = (bound - sum(units for units, _, _ in taken) for bound in node.span)
    reach = sum(units for units, _, _ in left)
    if most < 0 or fewest > min(most, reach):
        return FALSE
    if fewest <= 0 and most >= reach:
        return TRUE
    bound = node.bound - sum(weight for _, weight, _ in taken)
    return type(node)(bound, [weight * arg for _, weight, arg in left])


def shortened(sentence: Sentence, check: Check) -> Sentence:
    done: dict[Sentence, Sentence] = {}
    for node in postorder(sentence):
        if node not in done:
            done[node] = (
                _shortened_at_top(folded(node, [done[arg] for arg in node.args]), check)
                if node.args
                else node
            )
    return done[sentence]


def _shortened_at_top(node: Sentence, check: Check) -> Sentence:
    if check:
        check()
    if literals_in(node) == len(node.symbols):
        return node
    if isinstance(node, Xor | Iff):
        node = shortest([node, _cancelled(node)])
    elif isinstance(node, And | Or | Implies):
        is_all = is_conjunction(node, True)
        kind, parts = (And, conjuncts(node)) if is_all else (Or, disjuncts(node))
        groups = _components([each if sign else Not(each) for each, sign in parts])
        wholes = [shortest([kind(group), _refactored(kind, group, check)]) for group in groups]
        minimized = [_minimized(whole, check) for whole in wholes] if len(wholes) > 1 else wholes
        node = shortest([node, joined(kind, minimized)])
    return _minimized(node, check)


def _minimized(node: Sentence, check: Check) -> Sentence:
    names = node.symbols
    if (
        len(names) > MOST_TABLED_SYMBOLS
        or size_of(node) > _LARGEST_MINIMIZED
        or literals_in(node) == len(names)
    ):
        return node
    true = rows_of(node, names)
    return shortest([node, *from_table(true, every_row(len(names)) ^ true, names, check)])


def rows_of(sentence: Sentence, names: Sequence[str]) -> int:
    indices = {name: index for index, name in enumerate(names)}
    return true_rows(postorder(sentence), indices)[id(sentence)]


def from_table(true: int, false: int, names: Sequence[str], check: Check) -> Iterator[Sentence]:
    """Sentences that hold in the `true` rows and fail in the `false`."""
    yield from_cubes(shortest_cover(true, false, len(names)), names, True, check)
    yield from_cubes(shortest_cover(false, true, len(names)), names, False, check)
    for index, (low, high) in enumerate(columns_of(len(names))):
        # If flipping a symbol always flips the value, factor it out with xor.
        rest_true = true & low | (false & high) >> (1 << index)
        rest_false = false & low | (true & high) >> (1 << index)
        if (
            true & (false << (1 << index) & high | false >> (1 << index) & low)
            and not rest_true & rest_false
        ):
            rest_true, rest_false = (
                rows | rows << (1 << index) for rows in (rest_true, rest_false)
            )
            rest = shortest(from_table(rest_true, rest_false, names, check))
            yield _cancelled(Xor(Symbol(names[index]), rest))
            return


def from_cubes(cubes: Iterable[Cube], names: Sequence[str], holds: bool, check: Check) -> Sentence:
    """A sentence that has the truth value `holds` in exactly these cubes."""

    def atom(literal: int) -> Sentence:
        symbol = Symbol(names[abs(literal) - 1])
        return symbol if (literal > 0) == holds else Not(symbol)

    return factored(cubes, atom, Or if holds else And, check)


def _refactored(kind: type[And | Or], operands: Sequence[Sentence], check: Check) -> Sentence:
    numbers: dict[Sentence, int] = {}
    cubes = [
        Cube(
            numbers.setdefault(part if sign else Not(part), len(numbers) + 1)
            for part, sign in (disjuncts if kind is And else conjuncts)(operand)
        )
        for operand in operands
    ]
    atoms = list(numbers)
    return factored(cubes, lambda number: atoms[number - 1], kind, check)


def _components(operands: Sequence[Sentence]) -> list[list[Sentence]]:
    """The operands in groups that share no symbol, found by union-find."""
    parents = list(range(len(operands)))

    def find(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    first_user: dict[str, int] = {}
    for index, operand in enumerate(operands):
        for name in operand.symbols:
            parents[find(index)] = find(first_user.setdefault(name, index))
    groups: dict[int, list[Sentence]] = {}
    for index, operand in enumerate(operands):
        groups.setdefault(find(index), []).append(operand)
    return list(groups.values())


def _cancelled(root: Sentence) -> Sentence:
    """In a chain of xor and <=>, equal operands cancel in pairs."""
    counts: Counter[Sentence] = Counter()
    is_odd, pending = True, [root]
    while pending:
        node, positive = signed(pending.pop())
        is_odd ^= (not positive) ^ (type(node) is Iff) ^ (node == TRUE)
        if isinstance(node, Xor | Iff):
            pending += node.args[::-1]
        elif type(node) is not Constant:
            counts[node] += 1
    return _parity([node for node, count in counts.items() if count % 2], is_odd)


def _parity(operands: Sequence[Sentence], is_odd: bool) -> Sentence:
    if is_odd:
        return Xor(operands)
    if len(operands) > 1:
        return Iff(operands[0], Xor(operands[1:]))
    return negated(operands[0]) if operands else TRUE
