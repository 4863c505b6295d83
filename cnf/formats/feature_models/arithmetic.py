"""A comparison of sums of attributes in UVL, as a count with weights.

An attribute is 0 while its feature is off, so an expression is a sum of terms, each a number that
counts when some features are all on.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from cnf.errors import ArgumentError, shorten
from cnf.feature import Features
from cnf.sentence import FALSE, TRUE, And, AtLeast, AtMost, Exactly, Not, Sentence, Symbol
from cnf.support.trampoline import Call
from cnf.text.numbers import exact

if TYPE_CHECKING:
    from lark import Tree

Sum = dict[tuple[str, ...], Fraction]  # by the features of each term

_MOST_PRODUCTS = 10_000
_MOST_BITS = 4000
_MOST_SUM_BITS = 30_000  # each term with a new denominator makes a sum longer
_COMPARISONS = {
    "<=": (AtMost, True),
    ">": (AtMost, False),
    ">=": (AtLeast, True),
    "<": (AtLeast, False),
    "==": (Exactly, True),
    "!=": (Exactly, False),
}


class Arithmetic:
    """One comparison, over the features of its own file's tree.

    It raises ArgumentError, for the caller to add a location. `parts_of` reads a reference.
    """

    def __init__(
        self, features: Features, prefix: str, parts_of: Callable[[Any], list[str]]
    ) -> None:
        self._features, self._prefix, self._parts_of = features, prefix, parts_of
        self.absent: list[str] = []  # the summed attributes that none of the features has
        self.passed_over: list[tuple[str, str, str]] = []  # feature, its spelling, the sum's

    def comparison(self, node: Tree[Any]) -> Call[Sentence]:
        left, sign, right = node.children
        terms = _added((yield self._sum(left)), (yield self._sum(right)), -1)
        bound, operands = -terms.pop((), Fraction(0)), []
        for names, weight in terms.items():
            both = And(map(Symbol, names))
            if weight:
                operands.append(abs(weight) * (both if weight > 0 else Not(both)))
            bound = _checked(bound - min(weight, Fraction(0)))
        kind, is_plain = _COMPARISONS[str(sign)]
        if bound < 0 or not operands:
            holds = {AtMost: bound >= 0, AtLeast: bound <= 0, Exactly: bound == 0}[kind]
            return TRUE if holds == is_plain else FALSE
        return kind(bound, operands) if is_plain else Not(kind(bound, operands))

    def _sum(self, node: Any) -> Call[Sum]:
        if node.data == "number":
            return {(): exact(str(node.children[0]), "a number")}
        if node.data == "reference":
            *owner, attribute = self._parts_of(node)
            if not owner:
                raise _beyond(f"{shorten(attribute)} as a number or a string")
            return self._attribute(self._prefix + ".".join(owner), attribute)
        if node.data == "negative":
            return _added({}, (yield self._sum(node.children[1])), -1)
        if node.data == "call":
            return self._aggregate(str(node.children[0]), node.children[1:])
        if node.data != "arithmetic":
            raise _beyond("a comparison of strings or of truth values")
        left = yield self._sum(node.children[0])
        sign = node.children[1]
        right = yield self._sum(node.children[2])
        if sign in ("+", "-"):
            return _added(left, right, 1 if sign == "+" else -1)
        if sign == "/" and set(right) != {()}:
            raise _beyond("a division by an attribute")
        if sign == "/" and not right[()]:
            raise ArgumentError("this divides by zero")
        return _product(left, right if sign == "*" else {(): 1 / right[()]})

    def _attribute(self, name: str, attribute: str) -> Sum:
        if name not in self._features:
            raise ArgumentError(f"there is no feature {shorten(name)}")
        value = self._features[name].attributes.get(attribute)
        if value is None:
            raise ArgumentError(f"{shorten(name)} has no attribute {shorten(attribute)}")
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise _beyond(f"{shorten(name)}.{shorten(attribute)}, which is no number,")
        return {(name,): exact(value, "an attribute")}

    def _aggregate(self, function: str, arguments: list[Any]) -> Sum:
        if function != "sum":
            raise _beyond(f"{shorten(function)}(...)")
        if len(arguments) > 2 or any(each.data != "reference" for each in arguments):
            raise ArgumentError("a sum is written sum(attribute) or sum(attribute, Feature)")
        attribute, *top = (".".join(self._parts_of(each)) for each in arguments)
        inside = {self._prefix + name for name in top}
        if not inside <= self._features.keys():
            raise ArgumentError(f"there is no feature {shorten(top[0])}")
        terms: Sum = {}
        for name, feature in self._features.items():
            if top and name not in inside and feature.parent not in inside:
                continue
            inside.add(name)
            if attribute in feature.attributes:
                terms |= self._attribute(name, attribute)
            else:
                self.passed_over += [
                    (name, key, attribute)
                    for key in feature.attributes
                    if key.casefold() == attribute.casefold()
                ]
        if not terms and not any(attribute in each.attributes for each in self._features.values()):
            self.absent.append(attribute)
        return terms


def _added(left: Sum, right: Sum, sign: int) -> Sum:
    for names, weight in right.items():
        left[names] = _checked(left.get(names, 0) + sign * weight)
    return left


def _checked(number: Fraction) -> Fraction:
    if number.denominator.bit_length() > _MOST_SUM_BITS:
        raise ArgumentError("the numbers in this sum are too long")
    return number


def _product(left: Sum, right: Sum) -> Sum:
    if min(len(left), len(right)) > 1 and len(left) * len(right) > _MOST_PRODUCTS:
        raise ArgumentError(f"this product has more than {_MOST_PRODUCTS:,} terms")
    terms: Sum = defaultdict(Fraction)
    for one, weight in left.items():
        for other, factor in right.items():
            terms[tuple(sorted({*one, *other}))] += weight * factor
    if any(
        max(abs(each.numerator), each.denominator).bit_length() > _MOST_BITS
        for each in terms.values()
    ):
        raise ArgumentError("the numbers in this product are too long")
    return dict(terms)


def _beyond(what: str) -> ArgumentError:
    return ArgumentError(f"{what} is beyond propositional logic")
