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
from typing import TYPE_CHECKING, Any, NoReturn, SupportsFloat, SupportsIndex, TypeVar, cast

from cnf.errors import ArgumentError, ArgumentTypeError, LimitError, shorten
from cnf.support.node import Node, make, with_operand
from cnf.text.names import indexed

if TYPE_CHECKING:
    from fractions import Fraction

_Node = TypeVar("_Node", bound="Sentence")
Row = tuple[type["Sentence"], Any, tuple[int, ...]]
_LONGEST_REPR = 100_000
_LARGEST_PICKLED_AS_TREE = 30  # pickle recurses, so a larger one becomes a flat table


class Sentence(Node):
    """A propositional sentence, and the base class of every kind of sentence.

    Get one from `parse`, or combine sentences with `~`, `&`, `|`, `^` (xor) and `>>` (implies).
    Sentences are immutable and hashable. `==` compares their structure, not their meaning, and
    `str` gives text that `parse` reads back.

    Attributes:
        args: The operands. A symbol or a constant has none.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> (P & ~Q) >> P
        parse('P & ~Q => P')
    """

    __slots__ = ()

    args: tuple[Sentence, ...]

    def __new__(cls, *_args: object) -> Sentence:
        raise ArgumentTypeError(f"{cls.__name__} is abstract: use parse() to make a sentence")

    @property
    def symbols(self) -> tuple[str, ...]:
        """The names in this sentence, in order of first mention."""
        names = [node.name for node in postorder(self) if isinstance(node, Symbol)]
        return tuple(dict.fromkeys(names))

    def evaluate(
        self, model: Mapping[str, bool] | Mapping[Symbol, bool] | Mapping[str | Symbol, bool]
    ) -> bool:
        """Compute the truth value of this sentence in a model.

        Args:
            model: A truth value for each symbol, keyed by the symbol or by its name.

        Returns:
            Whether the sentence is true in the model.

        Raises:
            ArgumentError: If the model has no value for one of the symbols.

        Examples:
            >>> (Symbol("P") >> Symbol("Q")).evaluate({"P": True, "Q": False})
            False
        """
        given: Mapping[Any, bool] = model
        values: dict[int, bool] = {}
        for node in postorder(self):
            if isinstance(node, Symbol):
                key = node.name if node.name in given else node
                if key not in given:
                    raise ArgumentError(f"the model has no value for {shorten(str(node))}")
                values[id(node)] = bool(given[key])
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
        """Extend a chain of one operator, so that `a & b & c` equals `parse("a & b & c")`."""
        return with_operand(self, other) if type(self) is kind else make(kind, None, (self, other))

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError(
            "a sentence has no truth value of its own: ask a knowledge base about it, "
            "and combine sentences with &, | and ~ in place of and, or and not"
        )

    __hash__ = Node.__hash__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sentence):
            return NotImplemented
        if not self.args:
            return type(self) is type(other) and self._detail == other._detail and not other.args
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
        from cnf.text.printer import format_in_notation

        return format_in_notation(self)

    def __repr__(self) -> str:
        from cnf.text.printer import format_sentence

        if self._size > _LONGEST_REPR:
            return f"<{type(self).__name__} of more than {_LONGEST_REPR} parts>"
        try:
            return f"parse({format_sentence(self)!r})"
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
        # Nodes are rebuilt on loading, since hashes of names differ between processes.
        if self._size <= _LARGEST_PICKLED_AS_TREE:
            return _make, (type(self), self._detail, self.args)
        return from_rows, (to_rows(self),)


size_of: Callable[[Sentence], int] = operator.attrgetter("_size")


def _make(kind: type[_Node], detail: object, args: tuple[Sentence, ...]) -> _Node:
    """Pickles name this function."""
    return make(kind, detail, args)


def to_rows(root: Sentence, leaves: Sequence[Sentence] = ()) -> list[Row]:
    """The sentence as a flat table, with a row for each node that is not in `leaves`.

    A row refers to its operands by their indices in `leaves` followed by the rows.
    """
    indices = {id(leaf): index for index, leaf in enumerate(leaves)}
    rows: list[Row] = []
    for node in postorder(root):
        if id(node) not in indices:
            rows.append((type(node), node._detail, tuple(indices[id(arg)] for arg in node.args)))
            indices[id(node)] = len(indices)
    return rows


def from_rows(rows: list[Row], leaves: Sequence[Sentence] = ()) -> Sentence:
    nodes = list(leaves)
    for kind, detail, indices in rows:
        nodes.append(make(kind, detail, tuple([nodes[index] for index in indices])))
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
    """A proposition symbol. Two symbols with the same name are equal.

    Args:
        name: Any text that is not empty. It is normalized to Unicode NFC, and is not parsed.

    Attributes:
        name: The name, without quotes.

    Raises:
        ArgumentError: If the name is empty.
        ArgumentTypeError: If the name is not a string.

    Examples:
        >>> print(Symbol("Sport package") & Symbol("Pit")[1, 2])
        "Sport package" & Pit[1,2]
    """

    __slots__ = ()

    def __new__(cls, name: str) -> Symbol:
        if not isinstance(name, str):
            raise ArgumentTypeError(f"a name is a string, not {type(name).__name__}")
        if not name:
            raise ArgumentError("a name cannot be empty")
        return make(cls, unicodedata.normalize("NFC", name), ())

    name: str = vars(Node)["_detail"]  # the slot itself, which is faster than a property

    def __getitem__(self, index: object) -> Symbol:
        """Make an indexed symbol: `Symbol("Pit")[1, 2]` is the symbol `Pit[1,2]`.

        Args:
            index: A whole number, a word, an enum member or a symbol, or a tuple of them.

        Returns:
            The symbol whose name is this one's with the index in brackets.

        Raises:
            ArgumentError: If the index is empty, or a word has a comma.
            ArgumentTypeError: If the index is of another type.
        """
        items = [item.name if isinstance(item, Symbol) else item for item in _index_items(index)]
        try:
            return Symbol(indexed(self.name, items))
        except ArgumentError:
            raise
        except ValueError:  # Python refuses to print an int of thousands of digits.
            raise LimitError("a number in an index has too many digits") from None

    __iter__ = None  # Otherwise Python would iterate with __getitem__, and never stop.


def _index_items(index: object) -> list[object]:
    outer = index if isinstance(index, tuple) else (index,)
    return [item for each in outer for item in (each if isinstance(each, tuple) else (each,))]


NamedLiteral = tuple[str, bool]


def literal_sentence(literal: NamedLiteral) -> Sentence:
    name, positive = literal
    return Symbol(name) if positive else Not(Symbol(name))


class Constant(Sentence):
    """The sentence `true` or `false`. `TRUE` and `FALSE` are the two constants.

    Args:
        value: Its truth value.

    Examples:
        >>> Constant(True) == TRUE
        True
    """

    __slots__ = ()

    def __new__(cls, value: bool) -> Constant:
        return make(cls, bool(value), ())

    @property
    def value(self) -> bool:
        """The truth value."""
        return bool(self._detail)

    def _truth(self, values: list[bool]) -> bool:
        return self.value


TRUE = Constant(True)
FALSE = Constant(False)


class Not(Sentence):
    """A negation, also written `~P`.

    Args:
        operand: The sentence to negate.

    Raises:
        ArgumentTypeError: If an operand is not a sentence.

    Examples:
        >>> Not(Symbol("P"))
        parse('~P')
    """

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
    """A conjunction, also written `P & Q`: true when all of its operands are.

    With one operand the result is that operand, and with none it is `TRUE`.

    Args:
        *operands: Sentences, or iterables of sentences.

    Raises:
        ArgumentTypeError: If an operand is not a sentence.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> And(P, ~Q), And([])
        (parse('P & ~Q'), parse('true'))
    """

    __slots__ = ()

    def _truth(self, values: list[bool]) -> bool:
        return all(values)


class Or(_Chain):
    """A disjunction, also written `P | Q`: true when at least one of its operands is.

    With one operand the result is that operand, and with none it is `FALSE`.

    Args:
        *operands: Sentences, or iterables of sentences.

    Raises:
        ArgumentTypeError: If an operand is not a sentence.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> Or(~each for each in (P, Q))
        parse('~P | ~Q')
    """

    __slots__ = ()

    def _truth(self, values: list[bool]) -> bool:
        return any(values)


class Xor(_Chain):
    """An exclusive or, also written `P ^ Q`: true when an odd number of its operands are.

    With one operand the result is that operand, and with none it is `FALSE`.

    Args:
        *operands: Sentences, or iterables of sentences.

    Raises:
        ArgumentTypeError: If an operand is not a sentence.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> Xor(P, Q)
        parse('P xor Q')
    """

    __slots__ = ()

    def _truth(self, values: list[bool]) -> bool:
        return sum(values) % 2 == 1


class Implies(Sentence):
    """An implication, also written `P >> Q`: false only if `P` is true and `Q` is false.

    Args:
        premise: The antecedent.
        conclusion: The consequent.

    Raises:
        ArgumentTypeError: If an operand is not a sentence.

    Examples:
        >>> Implies(Symbol("Rain"), Symbol("Wet"))
        parse('Rain => Wet')
    """

    __slots__ = ()

    def __new__(cls, premise: Sentence, conclusion: Sentence) -> Implies:
        return make(cls, None, (premise, conclusion))

    def _truth(self, values: list[bool]) -> bool:
        return values[1] or not values[0]


class Iff(Sentence):
    """A biconditional: true when both sides have the same truth value.

    Args:
        left: One side.
        right: The other side.

    Raises:
        ArgumentTypeError: If an operand is not a sentence.

    Examples:
        >>> Iff(Symbol("P"), Symbol("Q"))
        parse('P <=> Q')
    """

    __slots__ = ()

    def __new__(cls, left: Sentence, right: Sentence) -> Iff:
        return make(cls, None, (left, right))

    def _truth(self, values: list[bool]) -> bool:
        return values[0] == values[1]


class Weighted:
    """An operand of a cardinality constraint with its weight, usually written `900 * Motor`.

    Args:
        weight: A number that is not negative. A float is taken as its shortest decimal.
        sentence: The operand.

    Raises:
        ArgumentError: If the weight is negative or not finite.
        ArgumentTypeError: If the weight is not a number.
    """

    __slots__ = ("sentence", "weight")

    def __init__(self, weight: object, sentence: Sentence) -> None:
        from cnf.text.numbers import exact

        self.weight = exact(weight, "a weight")
        self.sentence = sentence
        if self.weight < 0:
            raise ArgumentError(
                "a weight in a count cannot be negative: weigh the negation, and move the bound"
            )

    def __repr__(self) -> str:
        from cnf.text.numbers import plain

        return f"{plain(self.weight)}*{self.sentence!r}"


class Cardinality(Sentence):
    """The base class of `AtMost`, `AtLeast` and `Exactly`.

    Each bounds how many of its operands are true, or the sum of their weights.
    """

    # `_detail` is the bound. With weights it is (bound, weights, scale), where the bound and the
    # weights are multiplied by the least scale that makes them all whole numbers.
    __slots__ = ()

    def __new__(
        cls,
        bound: SupportsFloat | str,
        *operands: Sentence | Weighted | Iterable[Sentence | Weighted],
    ) -> Cardinality:
        args: tuple[Any, ...] = _spread(operands)
        if Weighted in map(type, args):
            return cls._weighted(bound, args)
        if isinstance(bound, bool) or not hasattr(bound, "__index__"):
            raise ArgumentTypeError(f"the first argument of {cls.__name__} is a whole number")
        count = operator.index(cast(SupportsIndex, bound))
        if count < 0:
            raise ArgumentError(f"the first argument of {cls.__name__} cannot be negative")
        return make(cls, count, args)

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
        """Whether it has a weight other than 1, or a bound that is not a whole number."""
        return type(self._detail) is tuple

    @property
    def bound(self) -> int | Fraction:
        """The bound, as an exact number."""
        return self._unscaled(self._detail[0]) if self.is_weighted else int(self._detail)

    @property
    def weights(self) -> tuple[int | Fraction, ...]:
        """The exact weight of each operand, which is 1 where none was given."""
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
    """True when at most `bound` of its operands are true.

    With weights, as in `900 * Motor`, the bound is on the sum of the true operands' weights.

    Args:
        bound: A whole number that is not negative. With weights it may have a fraction.
        *operands: Sentences, weighted sentences, or iterables of them. A repeated operand counts
            each time.

    Raises:
        ArgumentError: If the bound is negative.
        ArgumentTypeError: If the bound is not such a number, or an operand is not a sentence.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> AtMost(1, P, Q), AtMost(1000, 900 * P, 250 * Q)
        (parse('atmost(1, P, Q)'), parse('atmost(1000, 900*P, 250*Q)'))
    """

    __slots__ = ()


class AtLeast(Cardinality):
    """True when at least `bound` of its operands are true.

    With weights, as in `900 * Motor`, the bound is on the sum of the true operands' weights.

    Args:
        bound: A whole number that is not negative. With weights it may have a fraction.
        *operands: Sentences, weighted sentences, or iterables of them. A repeated operand counts
            each time.

    Raises:
        ArgumentError: If the bound is negative.
        ArgumentTypeError: If the bound is not such a number, or an operand is not a sentence.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> AtLeast(1, P, Q).evaluate({"P": False, "Q": True})
        True
    """

    __slots__ = ()


class Exactly(Cardinality):
    """True when exactly `bound` of its operands are true.

    With weights, as in `900 * Motor`, the bound is on the sum of the true operands' weights.

    Args:
        bound: A whole number that is not negative. With weights it may have a fraction.
        *operands: Sentences, weighted sentences, or iterables of them. A repeated operand counts
            each time.

    Raises:
        ArgumentError: If the bound is negative.
        ArgumentTypeError: If the bound is not such a number, or an operand is not a sentence.

    Examples:
        >>> P, Q = Symbol("P"), Symbol("Q")
        >>> Exactly(1, [P, Q])
        parse('exactly(1, P, Q)')
    """

    __slots__ = ()
