"""Formulas made of gates, as hardware checkers write them: miters, factoring and preimages.

A miter says that two circuits differ on some input, so it has no model if they are equivalent.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from random import Random

from cnf import Formula

Word = list[int]  # literals, the lowest bit first
Operation = Callable[["Netlist", Word, Word], Word]


class Netlist:
    """Each gate gets a new variable, even if there is one just like it."""

    def __init__(self) -> None:
        self.clauses, self.size = [[-1]], 1
        self.zero = 1
        self.has_only_ands = False

    def word(self, bits: int) -> Word:
        self.size += bits
        return list(range(self.size - bits + 1, self.size + 1))

    def both(self, a: int, b: int) -> int:
        (out,) = self.word(1)
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def either(self, a: int, b: int) -> int:
        return -self.both(-a, -b)

    def choice(self, test: int, then: int, otherwise: int) -> int:
        if self.has_only_ands:
            return self.either(self.both(test, then), self.both(-test, otherwise))
        (out,) = self.word(1)
        for condition, tied in ((test, then), (-test, otherwise)):
            self.clauses += [[-condition, -tied, out], [-condition, tied, -out]]
        return out

    def differ(self, a: int, b: int) -> int:
        return self.choice(a, -b, b)

    def full_adder(self, a: int, b: int, carry: int) -> tuple[int, int]:
        half = self.differ(a, b)
        return self.differ(half, carry), self.either(self.both(a, b), self.both(half, carry))

    def fix(self, word: Word, number: int) -> None:
        self.clauses += [[bit if number >> at & 1 else -bit] for at, bit in enumerate(word)]

    def miter(self, first: Word, second: Word) -> Formula:
        self.clauses.append([self.differ(a, b) for a, b in zip(first, second, strict=True)])
        return self.formula()

    def formula(self) -> Formula:
        return Formula(self.clauses, self.size)


def ripple_sum(net: Netlist, a: Word, b: Word) -> Word:
    total, carry = [], net.zero
    for x, y in zip(a, b, strict=True):
        bit, carry = net.full_adder(x, y, carry)
        total.append(bit)
    return total


def prefix_sum(net: Netlist, a: Word, b: Word) -> Word:
    """Kogge and Stone's adder."""
    halves, carries = list(map(net.differ, a, b)), list(map(net.both, a, b))
    passes, span = list(halves), 1
    while span < len(a):
        for at in range(len(a) - 1, span - 1, -1):
            carries[at] = net.either(carries[at], net.both(passes[at], carries[at - span]))
            passes[at] = net.both(passes[at], passes[at - span])
        span *= 2
    return list(map(net.differ, halves, [net.zero, *carries]))


def array_product(net: Netlist, a: Word, b: Word) -> Word:
    total = [net.zero] * (len(a) + len(b))
    for shift, factor in enumerate(b):
        span = slice(shift, shift + len(a) + 1)
        total[span] = ripple_sum(net, total[span], [*(net.both(x, factor) for x in a), net.zero])
    return total


def tree_product(net: Netlist, a: Word, b: Word) -> Word:
    """Sums the partial products column by column, three at a time."""
    columns: list[Word] = [[] for _ in range(len(a) + len(b) + 1)]
    for low, x in enumerate(a):
        for shift, y in enumerate(b):
            columns[low + shift].append(net.both(x, y))
    for column, above in pairwise(columns):
        while len(column) > 1:
            bit, carry = net.full_adder(*[*column[:3], net.zero][:3])
            column[:] = [*column[3:], bit]
            above.append(carry)
    return [column[0] for column in columns[:-1]]


def rotation(net: Netlist, word: Word, amount: Word) -> Word:
    for stage in range((len(word) - 1).bit_length()):
        turned = word[2**stage :] + word[: 2**stage]
        word = [net.choice(amount[stage], x, y) for x, y in zip(turned, word, strict=True)]
    return word


def scrambled(net: Netlist, a: Word, b: Word, rounds: int = 3) -> Word:
    """Rounds of a cipher like RC5."""
    for _ in range(rounds):
        a, b = b, ripple_sum(net, rotation(net, list(map(net.differ, a, b)), b), b)
    return a + b


def miter_of(first: Operation, second: Operation, bits: int, *, remapped: bool = False) -> Formula:
    """With `remapped`, the second circuit is made of AND gates alone."""
    net = Netlist()
    a, b = net.word(bits), net.word(bits)
    expected = first(net, a, b)
    net.has_only_ands = remapped
    return net.miter(expected, second(net, a, b))


def regrouped_sum(bits: int, terms: int) -> Formula:
    net = Netlist()
    words = [net.word(bits) for _ in range(terms)]
    forwards, backwards = words[0], words[-1]
    for at in range(1, terms):
        forwards = ripple_sum(net, forwards, words[at])
        backwards = ripple_sum(net, backwards, words[-1 - at])
    return net.miter(forwards, backwards)


def factoring(product: Operation, number: int) -> Formula:
    """No factor is 1, since the other would not fit."""
    net, bits = Netlist(), number.bit_length()
    net.fix(product(net, net.word(bits - 1), net.word((bits + 1) // 2)), number)
    return net.formula()


def preimage(bits: int, rounds: int, known: int) -> Formula:
    """An input for which the first bits of `scrambled` are as given, if there is one."""
    net = Netlist()
    a, b = net.word(bits), net.word(bits)
    mixed = list(map(net.differ, scrambled(net, a, b, rounds), b + a))
    net.fix(mixed[:known], Random(0).getrandbits(known))
    return net.formula()


RECIPES: dict[str, Callable[[], Formula]] = {
    "two copies of a multiplier": lambda: miter_of(array_product, array_product, 16),
    "two copies of a cipher": lambda: miter_of(scrambled, scrambled, 32),
    "a multiplier, remapped": lambda: miter_of(tree_product, tree_product, 8, remapped=True),
    "a cipher, remapped": lambda: miter_of(scrambled, scrambled, 16, remapped=True),
    "array against tree": lambda: miter_of(array_product, tree_product, 7),
    "a b = b a": lambda: miter_of(array_product, lambda net, a, b: array_product(net, b, a), 7),
    "ripple against prefix": lambda: miter_of(ripple_sum, prefix_sum, 256),
    "a sum, regrouped": lambda: regrouped_sum(16, 4),
    "a prime, by array": lambda: factoring(array_product, 2**31 - 1),
    "a prime, by tree": lambda: factoring(tree_product, 4_294_967_291),
    "two factors": lambda: factoring(array_product, 104_729 * 130_363),
    "a preimage": lambda: preimage(16, 5, 16),
}
