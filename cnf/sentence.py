"""The sentence tree.

Nodes are immutable and may be shared. Nothing here recurses, and every walk visits a
shared node once, so neither depth nor sharing can blow up.
"""

from __future__ import annotations

import operator
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress
from math import floor
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from cnf.errors import ArgumentError, ArgumentTypeError, LimitError, shorten
from cnf.support.node import Node, lengthened, make
from cnf.text.names import indexed

if TYPE_CHECKING:
    from fractions import Fraction

_Node = TypeVar("_Node", bound="Sentence")
Row = tuple[type["Sentence"], Any, tuple[int, ...]]
_LONGEST_REPR = 100_000
_LARGEST_PICKLED_AS_TREE = 30  # pickle recurses, so a larger one becomes a flat table


class Sentence(Node):
    """A propositional sentence. Get one from `parse`, or combine them with ~, &, |, ^ and >>."""

    __slots__ = ()

    args: tuple[Sentence, ...]

    def __new__(cls, *_args: Any) -> Sentence:
        raise ArgumentTypeError(f"{cls.__name__} is abstract: use parse() to make a sentence")

    @property
    def symbols(self) -> tuple[str, ...]:
        """The names in this sentence, in order of first mention."""
        names = (node.name for node in postorder(self) if isinstance(node, Symbol))
        return tuple(dict.fromkeys(names))

    def evaluate(self, model: Mapping[Any, bool]) -> bool:
        """The truth value in `model`, which must have a value for each symbol or its name."""
        values: dict[int, bool] = {}
        for node in postorder(self):
            if isinstance(node, Symbol):
                key = node.name if node.name in model else node
                if key not in model:
                    raise ArgumentError(f"the model has no value for {shorten(str(node))}")
                values[id(node)] = bool(model[key])
            else:
                values[id(node)] = node._truth([values[id(arg)] for arg in node.args])
        return values[id(self)]

    def _truth(self, values: list[bool]) -> bool:
        raise NotImplementedError

    def __invert__(self) -> Sentence:
        return Not(self)

    def __and__(self, other: Sentence) -> Sentence:
        return self._join(And, other)

    def __or__(self, other: Sentence) -> Sentence:
        return self._join(Or, other)

    def __xor__(self, other: Sentence) -> Sentence:
        return self._join(Xor, other)

    def __rshift__(self, other: Sentence) -> Sentence:
        return Implies(self, other)

    def __rmul__(self, weight: object) -> Weighted:
        if isinstance(weight, Sentence):
            raise ArgumentTypeError("* puts a number on a sentence: join sentences with &")
        return Weighted(weight, self)

    __mul__ = __rmul__

    def _join(self, kind: type[And | Or | Xor], other: Sentence) -> Sentence:
        """Lengthen a chain, so that `a & b & c` equals `parse("a & b & c")`."""
        return lengthened(self, other) if type(self) is kind else make(kind, None, (self, other))

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError(
            "a sentence has no truth value of its own: ask a knowledge base about it, "
            "and combine sentences with &, | and ~ in place of and, or and not"
        )

    __hash__ = Node.__hash__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sentence):
            return NotImplemented
        pairs = [(self, other)]
        compared: set[tuple[int, int]] = set()
        while pairs:
            left, right = pairs.pop()
            if left is right or (id(left), id(right)) in compared:
                continue
            if (
                hash(left) != hash(right)
                or type(left) is not type(right)
                or left._detail != right._detail
                or len(left.args) != len(right.args)
            ):
                return False
            compared.add((id(left), id(right)))
            pairs.extend(zip(left.args, right.args, strict=True))
        return True

    def __str__(self) -> str:
        from cnf.text.printer import format_sentence

        return format_sentence(self)

    def __repr__(self) -> str:
        if self._size > _LONGEST_REPR:
            return f"<{type(self).__name__} of more than {_LONGEST_REPR} parts>"
        try:
            return f"parse({str(self)!r})"
        except LimitError:
            return f"<{type(self).__name__} with a number too long to print>"

    def _repr_latex_(self) -> str | None:
        from cnf.text.latex import LARGEST_TYPESET, format_latex

        try:
            is_short = self._size <= LARGEST_TYPESET
            return f"${format_latex(self, for_mathjax=True)}$" if is_short else None
        except LimitError:
            return None

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("sentences are immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("sentences are immutable")

    def __copy__(self) -> Sentence:
        return self

    def __deepcopy__(self, memo: object) -> Sentence:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # Made again, since hashes of names differ between processes.
        if self._size <= _LARGEST_PICKLED_AS_TREE:
            return _make, (type(self), self._detail, self.args)
        return from_rows, (to_rows(self),)


size_of: Callable[[Sentence], int] = operator.attrgetter("_size")


def _make(kind: type[_Node], detail: object, args: tuple[Sentence, ...]) -> _Node:
    """Pickles name this function."""
    return make(kind, detail, args)


def to_rows(root: Sentence, leaves: Sequence[Sentence] = ()) -> list[Row]:
    """A row for each node but `leaves`, which points at leaves and earlier rows by their places."""
    places = {id(leaf): place for place, leaf in enumerate(leaves)}
    rows: list[Row] = []
    for node in postorder(root):
        if id(node) not in places:
            rows.append((type(node), node._detail, tuple(places[id(arg)] for arg in node.args)))
            places[id(node)] = len(places)
    return rows


def from_rows(rows: list[Row], leaves: Sequence[Sentence] = ()) -> Sentence:
    nodes = list(leaves)
    for kind, detail, places in rows:
        nodes.append(make(kind, detail, tuple([nodes[place] for place in places])))
    return nodes[-1]


def postorder(root: Sentence) -> Iterator[Sentence]:
    """Each distinct node once, left to right, after its arguments."""
    seen = {id(root)}
    stack = [(root, iter(root.args))]
    while stack:
        for arg in stack[-1][1]:
            if id(arg) not in seen:
                seen.add(id(arg))
                if arg.args:
                    stack.append((arg, iter(arg.args)))
                    break
                yield arg
        else:
            yield stack.pop()[0]


class Symbol(Sentence):
    """A proposition. Its name is any text that is not empty."""

    __slots__ = ()

    def __new__(cls, name: str) -> Symbol:
        if not isinstance(name, str):
            raise ArgumentTypeError(f"a name is a string, not {type(name).__name__}")
        if not name:
            raise ArgumentError("a name cannot be empty")
        return make(cls, unicodedata.normalize("NFC", name), ())

    name: str = vars(Node)["_detail"]  # the field itself, which is quicker than a property

    def __getitem__(self, index: object) -> Symbol:
        """`Symbol("Pit")[1, 2]` is the symbol `Pit[1,2]`."""
        items = [item.name if isinstance(item, Symbol) else item for item in _index_items(index)]
        try:
            return Symbol(indexed(self.name, items))
        except ArgumentError:
            raise
        except ValueError:  # Python refuses to print an int of thousands of digits.
            raise LimitError("a number in an index has too many digits") from None

    __iter__ = None  # or Python would iterate by indexing, without end


def _index_items(index: object) -> list[object]:
    outer = index if isinstance(index, tuple) else (index,)
    return [item for each in outer for item in (each if isinstance(each, tuple) else (each,))]


NamedLiteral = tuple[str, bool]


def literal_sentence(literal: NamedLiteral) -> Sentence:
    name, positive = literal
    return Symbol(name) if positive else Not(Symbol(name))


class Constant(Sentence):
    """`true` or `false`."""

    __slots__ = ()

    def __new__(cls, value: bool) -> Constant:
        return make(cls, bool(value), ())

    @property
    def value(self) -> bool:
        return bool(self._detail)

    def _truth(self, values: list[bool]) -> bool:
        return self.value


TRUE = Constant(True)
FALSE = Constant(False)


class Not(Sentence):
    __slots__ = ()

    def __new__(cls, operand: Sentence) -> Not:
        return make(cls, None, (operand,))

    def _truth(self, values: list[bool]) -> bool:
        return not values[0]


def _spread(operands: tuple[Any, ...]) -> tuple[Sentence, ...]:
    """An iterable among the operands stands for its items."""
    for operand in operands:
        if not isinstance(operand, Sentence):
            break
    else:
        return operands
    return tuple(item for each in operands for item in (each if is_many(each) else (each,)))


def is_many(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping)


class _Chain(Sentence):
    """An operator of any width. One operand stands for itself, and none for a constant."""

    __slots__ = ()

    def __new__(cls, *operands: Sentence | Iterable[Sentence]) -> Sentence:  # type: ignore[misc]
        args = _spread(operands)
        if not args:
            return TRUE if cls is And else FALSE
        node = make(cls, None, args)
        return node if len(args) > 1 else args[0]


class And(_Chain):
    __slots__ = ()

    def _truth(self, values: list[bool]) -> bool:
        return all(values)


class Or(_Chain):
    __slots__ = ()

    def _truth(self, values: list[bool]) -> bool:
        return any(values)


class Xor(_Chain):
    """True when an odd number of its operands are."""

    __slots__ = ()

    def _truth(self, values: list[bool]) -> bool:
        return sum(values) % 2 == 1


class Implies(Sentence):
    __slots__ = ()

    def __new__(cls, premise: Sentence, conclusion: Sentence) -> Implies:
        return make(cls, None, (premise, conclusion))

    def _truth(self, values: list[bool]) -> bool:
        return values[1] or not values[0]


class Iff(Sentence):
    __slots__ = ()

    def __new__(cls, left: Sentence, right: Sentence) -> Iff:
        return make(cls, None, (left, right))

    def _truth(self, values: list[bool]) -> bool:
        return values[0] == values[1]


class Weighted:
    """An operand of a count with its weight, as in `900 * Motor`."""

    __slots__ = ("sentence", "weight")

    def __init__(self, weight: object, sentence: Sentence) -> None:
        from cnf.text.numbers import exact

        self.weight, self.sentence = exact(weight, "a weight"), sentence
        if self.weight < 0:
            raise ArgumentError(
                "a weight in a count cannot be negative: weigh the negation, and move the bound"
            )

    def __repr__(self) -> str:
        from cnf.text.numbers import plain

        return f"{plain(self.weight)}*{self.sentence!r}"


class Cardinality(Sentence):
    """A bound on how many of its operands are true, or on the sum of their weights.

    A repeated operand counts each time. With weights, the detail is the bound, the weights, and
    the least number that they were multiplied by to make them all whole.
    """

    __slots__ = ()

    def __new__(
        cls, bound: Any, *operands: Sentence | Weighted | Iterable[Sentence | Weighted]
    ) -> Cardinality:
        args: tuple[Any, ...] = _spread(operands)
        if Weighted in map(type, args):
            return cls._weighted(bound, args)
        if isinstance(bound, bool) or not hasattr(bound, "__index__"):
            raise ArgumentTypeError(f"the first argument of {cls.__name__} is a whole number")
        if bound < 0:
            raise ArgumentError(f"the first argument of {cls.__name__} cannot be negative")
        return make(cls, operator.index(bound), args)

    @classmethod
    def _weighted(cls, bound: object, terms: Sequence[Sentence | Weighted]) -> Cardinality:
        from cnf.text.numbers import common_denominator, exact

        limit = exact(bound, f"the first argument of {cls.__name__}")
        weights = [each.weight if isinstance(each, Weighted) else 1 for each in terms]
        args = tuple(each.sentence if isinstance(each, Weighted) else each for each in terms)
        scale = common_denominator([limit, *weights])
        if limit < 0 or (scale == 1 and set(weights) == {1}):
            return cls(floor(limit), args)
        return make(
            cls, (int(limit * scale), tuple(int(each * scale) for each in weights), scale), args
        )

    @property
    def is_weighted(self) -> bool:
        return type(self._detail) is tuple

    @property
    def bound(self) -> int | Fraction:
        return self._unscaled(self._detail[0]) if self.is_weighted else int(self._detail)

    @property
    def weights(self) -> tuple[int | Fraction, ...]:
        return tuple(map(self._unscaled, self.units)) if self.is_weighted else self.units

    @property
    def units(self) -> tuple[int, ...]:
        """The weights as whole numbers, on the scale of `span`."""
        return self._detail[1] if self.is_weighted else (1,) * len(self.args)

    @property
    def span(self) -> tuple[int, int]:
        """The least and the greatest sum of `units` that make this sentence true."""
        bound = self._detail[0] if self.is_weighted else self._detail
        fewest = 0 if isinstance(self, AtMost) else bound
        return fewest, sum(self.units) if isinstance(self, AtLeast) else bound

    def _unscaled(self, units: int) -> int | Fraction:
        from fractions import Fraction

        from cnf.text.numbers import plain

        return plain(Fraction(units, self._detail[2]))

    def _truth(self, values: list[bool]) -> bool:
        fewest, most = self.span
        return fewest <= sum(compress(self.units, values)) <= most


class AtMost(Cardinality):
    __slots__ = ()


class AtLeast(Cardinality):
    __slots__ = ()


class Exactly(Cardinality):
    __slots__ = ()
