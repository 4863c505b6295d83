"""Compiles a symbol whose indices hold variables or arithmetic."""

from __future__ import annotations

import re
from collections.abc import Iterator
from operator import itemgetter
from typing import Any, NamedTuple

from cnf.errors import shorten
from cnf.grounding.context import Context
from cnf.grounding.expressions import FUNCTIONS, Code, Expressions, constant
from cnf.grounding.syntax import Node, parse_tree
from cnf.grounding.values import index_text
from cnf.parsing.signs import Fault
from cnf.parsing.symbols import read_symbol
from cnf.sentence import Symbol
from cnf.support.node import make
from cnf.text.names import needs_no_quotes, nfc

_MARK = r'"[^"\n]*"|[()\[\],]'


class Index(NamedTuple):
    """An index that is filled in for each binding."""

    code: Code
    offset: int
    slot: int | None  # if it is just a variable
    is_computed: bool
    domains: list[Any]  # of the variables in it


class Template(dict[Any, Symbol]):
    """The symbols of one pattern, such as Pit[%s,%s], by the values of their indices."""

    def __init__(self, pattern: str, symbols: dict[str, Symbol]) -> None:
        self.pattern = pattern
        self._symbols = symbols

    def __missing__(self, key: Any) -> Symbol:
        name = self.pattern % key
        if "/" in name:  # A fraction is written as a decimal where it can be.
            name = self.pattern % tuple(map(index_text, key if type(key) is tuple else (key,)))
        symbol = self._symbols.get(name)
        if symbol is None:
            symbol = self._symbols[name] = make(Symbol, name if name.isascii() else nfc(name), ())
        self[key] = symbol
        return symbol


class Symbols:
    """Equal symbols of one schema are one object."""

    def __init__(self, context: Context, expressions: Expressions) -> None:
        self._context = context
        self._expressions = expressions
        self._symbols: dict[str, Symbol] = {}
        self.templates: list[tuple[Template, list[Index]]] = []
        self.fixed: list[Node] = []  # the symbols that have nothing to fill in

    def compile(self, token: Node) -> Code:
        text = token.text
        if token.kind == "TYPESET":
            name = _read(text, token.offset).name
            text = name if needs_no_quotes(name) else text
        if token.kind == "QUOTED" or text[0] == "\\":
            return self._fixed(_read(text, token.offset), token)
        stem = re.split(r"[.(\[]", text)[0]
        if stem in self._context.variables:
            return self._variable(token, stem)
        indices: list[Index] = []
        pattern = self._pattern(text, token.offset, indices)
        if not indices:
            return self._fixed(_read(text, token.offset), token)
        _read(pattern.replace("%s", "0"), token.offset)
        template = Template(pattern, self._symbols)
        self.templates.append((template, indices))
        return _filler(template, indices, self._context.slots)

    def _fixed(self, symbol: Symbol, token: Node) -> Code:
        self.fixed.append(token._replace(text=symbol.name))
        return constant(self._symbols.setdefault(symbol.name, symbol))

    def _variable(self, token: Node, name: str) -> Code:
        """A variable that stands alone is the symbol that its value names."""
        if token.text != name:
            raise Fault(
                f"{shorten(name)} is a variable, so it cannot start the name of a symbol: put it "
                f"in an index, as in Is[{shorten(name)}]",
                token.offset,
            )
        value = self._expressions.value(Node("word", (token,), "", token.offset))
        template, fail = Template("%s", self._symbols), self._expressions.failure(token)

        def symbol() -> Symbol:
            if not isinstance(key := value(), str):
                raise fail(f"{name} is a number, not a sentence: put it in an index, or after if")
            return template[key]

        return symbol

    def _pattern(self, text: str, offset: int, indices: list[Index]) -> str:
        pieces = []
        for start, end, is_index in _pieces(text):
            piece = text[start:end]
            at = offset + start + len(piece) - len(piece.lstrip())
            pieces.append(self._item(piece.strip(), at, indices) if is_index else piece)
        return "".join(pieces)

    def _item(self, text: str, offset: int, indices: list[Index]) -> str:
        context = self._context
        if re.search(r"\w\s*\.\.+\s*\w", text) and not re.search(r'["(\[]', text):
            raise Fault(
                "an index is one value, not a range: write any(P[i] for i in 1..4), or all(...)",
                offset,
            )
        if re.fullmatch(r"-?[^\s()\[\]{}+*·⋅×−\"%/<=>&|~!-]+", text):
            if (product := re.fullmatch(r"(-?[0-9]+)(\w+)", text)) and (
                product[2] in context.variables
            ):
                raise Fault(f"write {product[1]}*{product[2]} to multiply", offset)
            if not context.knows(text.lstrip("-")):
                context.free_indices.append(Node("word", (), text.lstrip("-"), offset))
                return text
        elif (term := re.match(r"([\w.]+)[(\[]", text)) and _is_term(text):
            is_call = term[1] in FUNCTIONS and term[0].endswith("(")
            names = set(re.findall(r"[^\W\d]\w*", text)) - {*FUNCTIONS, "div", "mod"}
            words = names if is_call else {term[1]}
            if words and not any(map(context.knows, words)):  # max(a,b) is then a name
                return self._pattern(text, offset, indices)
        node = parse_tree(text, "value", offset)
        if node.kind in ("value", "both", "denial"):
            raise Fault(
                "an index cannot be a sentence, and all and any need a generator, as in "
                "any(P[x] for x in S)",
                offset,
            )
        first_read = len(context.reads)
        code = self._expressions.member(node)
        slot = context.variables.get(text)
        domains = [context.domains[each] for each in context.reads[first_read:]]
        is_computed = node.kind in ("arithmetic", "negative", "function")
        indices.append(Index(code, offset, slot, is_computed, domains))
        return "%s"


def _read(spelling: str, offset: int) -> Symbol:
    try:
        return read_symbol(spelling)
    except Fault as fault:
        raise Fault(fault.message, fault.offset + offset) from None


def _pieces(text: str) -> Iterator[tuple[int, int, bool]]:
    """The spans of the outermost indices and of the text between them, and which each is."""
    depth = start = 0
    for mark in re.finditer(_MARK, text):
        if mark[0] in "([":
            depth += 1
            if depth == 1:
                yield start, mark.end(), False
                start = mark.end()
        elif mark[0] in ",)]":
            if depth == 1:
                yield start, mark.start(), True
                yield mark.start(), mark.end(), False
                start = mark.end()
            depth -= mark[0] != ","
    yield start, len(text), False


def _is_term(text: str) -> bool:
    """Whether it is a name with indices, such as f(x+1), and not a sum such as f(x)+1."""
    outside = "".join(text[start:end] for start, end, is_index in _pieces(text) if not is_index)
    return re.fullmatch(r"[\w.]+[(\[],*[)\]]", outside) is not None


def _filler(template: Template, indices: list[Index], slots: list[Any]) -> Code:
    """The common numbers of indices are written out, since this is the innermost loop."""
    if all(index.slot is not None for index in indices):
        key_of = itemgetter(*(index.slot or 0 for index in indices))
        return lambda: template[key_of(slots)]
    codes = [index.code if index.slot is None else _reader(slots, index.slot) for index in indices]
    if len(codes) == 1:
        (only,) = codes
        return lambda: template[only()]
    if len(codes) == 2:
        first, second = codes
        return lambda: template[first(), second()]
    return lambda: template[tuple([code() for code in codes])]


def _reader(slots: list[Any], slot: int) -> Code:
    return lambda: slots[slot]
