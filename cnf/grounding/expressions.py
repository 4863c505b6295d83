"""Compiles arithmetic, sets, tables and conditions, and the loops that bind variables."""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import pairwise, repeat
from typing import Any

from cnf.errors import shorten
from cnf.grounding.context import Context
from cnf.grounding.loops import Level, Loop
from cnf.grounding.ordering import NameOrder
from cnf.grounding.syntax import TOO_DEEP, Node
from cnf.grounding.values import (
    BAD_NAME,
    COLLECTIONS,
    TOO_LARGE,
    TOO_MANY_DIGITS,
    TOO_MANY_MEMBERS,
    describe,
    names_in,
    size,
)
from cnf.parsing.signs import Fault
from cnf.support.limits import MAX_SCHEMA_DIGITS, MAX_SCHEMA_NESTING, MAX_SET_SIZE
from cnf.text.names import unquote
from cnf.text.suggestions import closest

Code = Callable[[], Any]
Fail = Callable[[str], Fault]
FUNCTIONS = ("abs", "min", "max", "len")
_NUMBERS = (int, Fraction)
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    **dict.fromkeys("-−", operator.sub),
    **dict.fromkeys("*·⋅×", operator.mul),
    "div": operator.floordiv,
    "mod": operator.mod,
}
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    **dict.fromkeys(("==", "="), operator.eq),
    **dict.fromkeys(("!=", "≠"), operator.ne),
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    "<": operator.lt,
    ">": operator.gt,
}
_STORED = ("word", "lookup")
_CONDITIONS = ("value", "both", "denial", "comparison", "member", "nonmember")


def constant(value: object) -> Code:
    return repeat(value).__next__


class Expressions:
    """The method `_kind` compiles a node of that kind."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._order = NameOrder(context.scope)
        self._written: dict[int, Code] = {}  # by slot, a variable's set if its order is written

    def value(self, node: Node) -> Code:
        if node.kind in _CONDITIONS:
            raise Fault("a value belongs here, and a condition only after if", node.offset)
        context = self._context
        first_read, outer_slots = len(context.reads), len(context.slots)
        code: Code = getattr(self, f"_{node.kind}")(node)
        if any(slot < outer_slots for slot in context.reads[first_read:]):
            return code
        try:
            return constant(code())
        except Fault:  # A condition may keep it from ever being evaluated.
            if context.variables:
                return code
            raise

    def number(self, node: Node) -> Code:
        code, fail = self._operand(node), self.failure(node)
        return lambda: _number(code(), fail)

    def member(self, node: Node) -> Code:
        """A number or a name."""
        code, fail = self.value(node), self.failure(node)
        return lambda: _member(code(), fail)

    def failure(self, node: Node) -> Fail:
        context = self._context
        return partial(context.fault, offset=node.offset, variables=dict(context.variables))

    def loop(self, clauses: Iterable[Node]) -> Loop:
        """Its variables stay in force until it is closed."""
        context = self._context
        levels: list[Level] = []
        for clause in (each for each in clauses if each.kind != "FOR"):
            *variables, last = clause.parts
            if clause.kind == "filter":
                levels[-1].conditions.append(self._condition(last))
                continue
            first_read = len(context.reads)
            members = self._collection(last, "set")
            is_fixed = len(context.reads) == first_read
            for token in variables:
                if len(context.variables) >= MAX_SCHEMA_NESTING:
                    raise Fault(TOO_DEEP, token.offset)
                fixed = members() if is_fixed else None
                slot = context.declare(token)
                context.domains[slot] = fixed
                if last.kind in _STORED or (is_fixed and last.kind in ("set", "table")):
                    self._written[slot] = members
                levels.append(Level(token.text, slot, members, fixed, [], last.offset))
        return Loop(context, levels)

    def _refuse_unknown(self, node: Node, what: str, kinds: tuple[type, ...]) -> None:
        if node.kind != "word" or self._context.knows(name := node.parts[0].text):
            return
        scope = self._context.scope
        known = [each for each in scope if isinstance(scope[each], kinds)]
        known += self._context.variables if what == "number" else ()
        same = (each for each in known if each.casefold() == name.casefold())
        nearest, name = next(same, None) or closest(name, known), shorten(name)
        advice = f"did you mean {nearest}?" if nearest else f"define it with let {name} = ..."
        if what == "number":
            raise Fault(f"arithmetic needs a number, and {name} is a name: {advice}", node.offset)
        raise Fault(f"unknown {what} {name}: {advice}", node.offset)

    def _operand(self, node: Node) -> Code:
        self._refuse_unknown(node, "number", _NUMBERS)
        return self.value(node)

    def _collection(self, node: Node, what: str) -> Code:
        self._refuse_unknown(node, what, COLLECTIONS)
        code, fail = self.value(node), self.failure(node)

        def collection() -> Any:
            if type(members := code()) not in COLLECTIONS:
                raise fail(f"a {what} belongs here, not {describe(members)}")
            return members

        return collection

    def _numeral(self, node: Node) -> Code:
        above, _, below = node.parts[0].text.partition("/")
        if max(len(above.replace(".", "")), len(below)) > MAX_SCHEMA_DIGITS:
            raise Fault(TOO_MANY_DIGITS, node.offset)
        return constant(_checked(Fraction(Decimal(above)) / int(below or 1), self.failure(node)))

    def _word(self, node: Node) -> Code:
        context, name = self._context, node.parts[0].text
        if name not in context.variables:
            return constant(context.scope.get(name, name))
        context.reads.append(context.variables[name])
        return partial(operator.getitem, context.slots, context.variables[name])

    def _quoted(self, node: Node) -> Code:
        name = unquote(node.parts[0].text)
        if not name or "," in name:
            raise Fault(BAD_NAME, node.offset)
        return constant(name)

    def _arithmetic(self, node: Node) -> Code:
        first, sign, second = node.parts
        left, right, apply = self._operand(first), self._operand(second), _ARITHMETIC[sign.text]
        fail_left, fail, fail_right = map(self.failure, node.parts)
        divides, least, most = sign.kind == "DIVIDE", -TOO_LARGE, TOO_LARGE

        def arithmetic() -> Any:
            a, b = left(), right()
            if type(a) is int and type(b) is int and (b or not divides):
                result = apply(a, b)
                if least < result < most:
                    return result
            a, b = _number(a, fail_left), _number(b, fail_right)
            if divides and not b:
                raise fail("division by zero")
            return _checked(apply(a, b), fail)

        return arithmetic

    def _negative(self, node: Node) -> Code:
        operand = self.number(node.parts[1])
        return lambda: -operand()

    def _range(self, node: Node) -> Code:
        (first, last), fail = map(self.number, node.parts), self.failure(node)

        def span() -> range:
            start, end = first(), last()
            if type(start) is not int or type(end) is not int:
                raise fail("the ends of a range are whole numbers")
            return range(start, end + 1)

        return span

    def _function(self, node: Node) -> Code:
        name, arguments = node.parts[0].text, node.parts[1:]
        if name not in FUNCTIONS:
            raise Fault(
                f"unknown function {shorten(name)}: there are abs, min, max and len, and a table "
                "takes square brackets",
                node.offset,
            )
        if name in ("abs", "len"):
            if len(arguments) > 1:
                raise Fault(f"{name} takes one argument, not {len(arguments)}", node.offset)
            if name == "abs":
                number = self.number(arguments[0])
                return lambda: abs(number())
            counted = self._collection(arguments[0], "set")
            return lambda: size(counted())
        choose = min if name == "min" else max
        fail, first = self.failure(node), arguments[0]
        if len(arguments) > 1:
            known = names_in(self._context.scope.values()) | self._context.members
            for each in arguments:
                if each.kind == "word" and each.parts[0].text not in known:
                    self._refuse_unknown(each, "number", _NUMBERS)
            codes, sources = list(map(self.member, arguments)), self._sources(arguments)
            return lambda: self._extreme(choose, [each() for each in codes], sources, fail)
        collection = self._collection(first, "set")
        if first.kind in _STORED:
            sources = [collection]
        else:  # min({a, b}) is min(a, b).
            sources = self._sources(first.parts[1:] if first.kind == "set" else ())

        def extreme() -> Any:
            if not (members := collection()):
                raise fail(f"an empty set has no {name}")
            if type(members) is range:
                return choose(members[0], members[-1])
            self._context.spend(len(members), 0, node.offset)
            return self._extreme(choose, members, sources, fail)

        return extreme

    def _extreme(
        self, choose: Callable[..., Any], members: Collection[Any], sources: list[Code], fail: Fail
    ) -> Any:
        if not all(isinstance(each, str) for each in members):
            return choose(_number(each, fail) for each in members)
        sets = [each() for each in sources]
        best, *others = members
        for each in others:
            if each != best and self._order.precedes(each, best, sets, fail) is (choose is min):
                best = each
        return best

    def _sources(self, nodes: Iterable[Node]) -> list[Code]:
        """The written sets over which the variables among the nodes range."""
        variables = self._context.variables
        slots = (variables.get(node.parts[0].text) for node in nodes if node.kind == "word")
        return [self._written[slot] for slot in slots if slot in self._written]

    def _lookup(self, node: Node) -> Code:
        table = self._collection(node.parts[0], "table")
        keys = [(self.member(each), self.failure(each)) for each in node.parts[1:]]
        name = shorten(node.parts[0].parts[0].text) if node.parts[0].kind == "word" else "the table"

        def lookup() -> Any:
            found = table()
            for code, fail in keys:
                if type(found) is not dict:
                    raise fail(f"only a table has keys, and this is {describe(found)}")
                if (key := code()) not in found:
                    raise fail(f"{name} has no entry for {describe(key)}")
                found = found[key]
            return found

        return lookup

    def _set(self, node: Node) -> Code:
        items = [(self.value(each), self.failure(each), each.kind) for each in node.parts[1:]]
        self._note_members(node.parts[1:])

        def members() -> tuple[Any, ...]:
            found: list[Any] = []
            for code, fail, kind in items:
                added = code() if kind == "range" else (_member(code(), fail),)
                if len(found) + size(added) > MAX_SET_SIZE:
                    raise fail(TOO_MANY_MEMBERS)
                found += added
            self._context.spend(len(found), 0, node.offset)
            return tuple(dict.fromkeys(found))

        return members

    def _comprehension(self, node: Node) -> Code:
        fail = self.failure(node)
        loop = self.loop(node.parts[3].parts)
        member = self.member(node.parts[1])
        loop.close()

        def members() -> tuple[Any, ...]:
            self._context.foresee(loop.least_tried, 0, node.offset)
            loop.look_ahead(0)
            found: dict[Any, None] = {}
            for _ in loop.run():
                found[member()] = None
                if len(found) > MAX_SET_SIZE:
                    raise fail(TOO_MANY_MEMBERS)
            return tuple(found)

        return members

    def _table(self, node: Node) -> Code:
        pairs = [pair.parts for pair in node.parts[1:]]
        codes = [(self.member(key), self.value(each), self.failure(key)) for key, each in pairs]
        self._note_members(part for pair in pairs for part in pair)
        fail_whole = self.failure(node)

        def table() -> dict[Any, Any]:
            found = {}
            for key_of, value_of, fail in codes:
                if (key := key_of()) in found:
                    raise fail(f"this table has two entries for {describe(key)}")
                found[key] = value_of()
            self._context.spend(_checked_size(found, fail_whole), 0, node.offset)
            return found

        return table

    def _note_members(self, nodes: Iterable[Node]) -> None:
        words = (node.parts[0].text for node in nodes if node.kind in ("word", "quoted"))
        self._context.members |= names_in(
            word.strip('"') for word in words if not self._context.knows(word)
        )

    def _condition(self, node: Node) -> Code:
        if node.kind in ("value", "both"):
            return _connected(list(map(self._condition, node.parts)), node.kind == "value")
        if node.kind == "denial":
            denied = self._condition(node.parts[1])
            return lambda: not denied()
        if node.kind == "comparison":
            sides = pairwise(node.parts[::2])
            tests = zip(sides, node.parts[1::2], strict=True)
            return _connected([self._comparison(*pair, sign) for pair, sign in tests], False)
        if node.kind in ("member", "nonmember"):
            return self._membership(node)
        raise Fault("a condition belongs here, such as x < y or x in S", node.offset)

    def _comparand(self, node: Node) -> Code:
        if node.kind == "word" and not self._context.knows(node.parts[0].text):
            self._context.free_comparands.append(node.parts[0])
        return self.value(node)

    def _comparison(self, first: Node, second: Node, sign: Node) -> Code:
        left, right = self._comparand(first), self._comparand(second)
        compare, fail = _COMPARISONS[sign.text], self.failure(sign)
        is_order = compare not in (operator.eq, operator.ne)
        sources, precedes = self._sources((first, second)), self._order.precedes

        def comparison() -> Any:
            a, b = left(), right()
            if type(a) is not int or type(b) is not int:
                a, b = _member(a, fail), _member(b, fail)
                if is_order and isinstance(a, str) != isinstance(b, str):
                    raise fail(f"{sign.text} cannot compare {describe(a)} with {describe(b)}")
                if is_order and isinstance(a, str) and a != b:
                    is_before = precedes(a, b, [each() for each in sources], fail)
                    a, b = (0, 1) if is_before else (1, 0)
            return compare(a, b)

        return comparison

    def _membership(self, node: Node) -> Code:
        item, collection = self._comparand(node.parts[0]), self._collection(node.parts[1], "set")
        wanted: bool = node.kind == "member"
        fail = self.failure(node)
        last: Any = None
        hashed: frozenset[object] = frozenset()

        def membership() -> bool:
            nonlocal last, hashed
            member: object = _member(item(), fail)
            members: Collection[object] = collection()
            if type(members) is range:  # It would compare anything but an int with each member.
                return (type(member) is int and member in members) is wanted
            if members is not last:
                last, hashed = members, frozenset(members)
            return (member in hashed) is wanted

        return membership


def _connected(tests: list[Code], decisive: bool) -> Code:
    """The tests joined by `or` if `decisive` is true, and by `and` if not."""

    def connected() -> bool:
        for test in tests:
            if bool(test()) is decisive:
                return decisive
        return not decisive

    return connected if len(tests) > 1 else tests[0]


def _number(value: Any, fail: Fail) -> Any:
    if type(value) not in _NUMBERS:
        raise fail(f"arithmetic needs a number, not {describe(value)}")
    return value


def _member(value: Any, fail: Fail) -> Any:
    if type(value) in COLLECTIONS:
        raise fail(f"a number or a name belongs here, not {describe(value)}")
    return value


def _checked(number: Any, fail: Fail) -> Any:
    if abs(number.numerator) >= TOO_LARGE or number.denominator >= TOO_LARGE:
        raise fail(TOO_MANY_DIGITS)
    return number.numerator if number.denominator == 1 else number


def _checked_size(table: dict[Any, Any], fail: Fail) -> int:
    """Tables may share tables, so a few lines could name one that is too large to print."""
    total = 0
    stack: list[Iterator[Any]] = [iter([table])]
    while stack:
        value = next(stack[-1], None)
        if value is None:
            stack.pop()
        elif type(value) in (tuple, dict):
            total += len(value)
            stack += [iter(value.values())] if type(value) is dict else []
        if total > MAX_SET_SIZE or len(stack) > MAX_SCHEMA_NESTING:
            raise fail(TOO_MANY_MEMBERS if total > MAX_SET_SIZE else TOO_DEEP)
    return total
