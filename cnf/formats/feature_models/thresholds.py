"""A count or a weighted sum as a circuit of and, or and not, in which equal parts are shared."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from operator import itemgetter

from cnf.errors import LimitError
from cnf.sentence import FALSE, TRUE, And, Not, Or, Sentence
from cnf.support.trampoline import Call, unwind

MOST_GATES = 200_000
# The least and the greatest bound that a circuit stands for, and the circuit.
_Interval = tuple[int, int, Sentence]


def between(
    fewest: int, most: int, operands: Sequence[Sentence], weights: Sequence[int], gates: int
) -> Sentence:
    """Raises LimitError if a bound takes more than so many gates."""
    terms = [(weight, each) for weight, each in zip(weights, operands, strict=True) if weight]
    too_many = _at_least(most + 1, terms, gates)
    not_too_many = TRUE if too_many is FALSE else FALSE if too_many is TRUE else Not(too_many)
    return _joined(And, [_at_least(fewest, terms, gates), not_too_many])


def _at_least(bound: int, terms: list[tuple[int, Sentence]], gates: int) -> Sentence:
    if not 0 < bound <= sum(weight for weight, _ in terms):
        return FALSE if bound > 0 else TRUE
    if len({weight for weight, _ in terms}) == 1:
        return _totalizer(-(-bound // terms[0][0]), [each for _, each in terms], gates)
    return _diagram(bound, sorted(terms, key=itemgetter(0), reverse=True), gates)


def _totalizer(bound: int, operands: list[Sentence], gates: int) -> Sentence:
    """Bailleux and Boufkhad, 2003. The recursion halves the operands, so it is shallow."""

    @cache
    def at_least(count: int, start: int, end: int) -> Sentence:
        nonlocal gates
        if count in (0, 1, end - start):
            return (And if count > 1 else Or)(operands[start:end]) if count else TRUE
        middle = (start + end) // 2
        shares = range(min(count, middle - start), max(0, count - (end - middle)) - 1, -1)
        gates -= len(shares)
        _check(gates)
        ways = (
            _joined(And, [at_least(left, start, middle), at_least(count - left, middle, end)])
            for left in shares
        )
        return Or(ways)

    return at_least(bound, 0, len(operands))


def _diagram(bound: int, terms: list[tuple[int, Sentence]], gates: int) -> Sentence:
    """A reduced decision diagram, by the intervals of Abío and others, 2012."""
    rest = [*accumulate((weight for weight, _ in reversed(terms)), initial=0)][::-1]
    beyond = 2 * rest[0] + 1
    levels: list[list[_Interval]] = [[(-beyond, 0, TRUE), (x + 1, beyond, FALSE)] for x in rest]

    def build(index: int, needed: int) -> Call[_Interval]:
        nonlocal gates
        level = levels[index]
        position = bisect_right(level, needed, key=itemgetter(0))
        if needed <= level[position - 1][1]:
            return level[position - 1]
        gates -= 1
        _check(gates)
        weight, operand = terms[index]
        on = yield build(index + 1, needed - weight)
        off = yield build(index + 1, needed)
        either = _joined(Or, [_joined(And, [operand, on[2]]), off[2]])
        low, high = max(on[0] + weight, off[0]), min(on[1] + weight, off[1])
        level.insert(position, (low, high, off[2] if on[2] is off[2] else either))
        return level[position]

    return unwind(build(0, bound))[2]


def _joined(kind: type[And | Or], operands: Iterable[Sentence]) -> Sentence:
    neutral, absorbing = (TRUE, FALSE) if kind is And else (FALSE, TRUE)
    kept = [each for each in operands if each is not neutral]
    return absorbing if any(each is absorbing for each in kept) else kind(kept)


def _check(gates: int) -> None:
    if gates < 0:
        raise LimitError(f"its sum takes more than {MOST_GATES:,} connectives")
