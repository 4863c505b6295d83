"""A UVL constraint as a sentence."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import islice
from typing import TYPE_CHECKING, Any

from cnf.errors import ArgumentError, ParseError, shorten
from cnf.feature import Features
from cnf.formats.feature_models.arithmetic import Arithmetic
from cnf.formats.feature_models.layout import Layout, Line
from cnf.parsing.fast_parser import fast_parse
from cnf.parsing.signs import Fault
from cnf.parsing.symbols import Spellings
from cnf.sentence import And, Iff, Implies, Not, Or, Sentence, Symbol
from cnf.support.trampoline import Call, unwind
from cnf.text.names import KEYWORDS, spell_name
from cnf.text.suggestions import closest

if TYPE_CHECKING:
    from lark import Tree

_QUOTED = re.compile(r'"[^"\n]+"')
# What our own syntax would read in another way than UVL's. Its => groups to the right.
_READ_DIFFERENTLY = re.compile(
    rf'[^\w\s!&|()=<>"]|&&|\|\||\w\(|(?<!<)=>(?s:.*)(?<!<)=>|\b(?:{KEYWORDS}|v)\b'
)
_CONNECTIVES: Mapping[str, Any] = {
    "iff": Iff,
    "implies": Implies,
    "disjunction": Or,
    "conjunction": And,
    "negation": Not,
}
_MOST_NAMES_COMPARED = 3000


def parts_of(reference: Tree[Any]) -> list[str]:
    return [str(token).strip('"') for token in reference.children]


def offset_of(node: Any) -> int:
    while getattr(node, "children", None):
        node = node.children[0]
    return getattr(node, "start_pos", 0)


def no_such_feature(name: str, known: Mapping[str, object]) -> str:
    close = closest(name, islice(known, _MOST_NAMES_COMPARED), cutoff=0.75)
    hint = f": did you mean {shorten(spell_name(close))}?" if close else ""
    return f"there is no feature {shorten(spell_name(name))}{hint}"


class _QuotedFeatures(Spellings):
    def __init__(self, symbols: Mapping[str, Symbol]) -> None:
        super().__init__(symbols)
        self._symbols = symbols

    def __missing__(self, spelling: str) -> Symbol:
        if spelling[0] != '"' or spelling[1:-1] not in self._symbols:
            raise Fault("it is no feature", 0)
        return self._symbols[spelling[1:-1]]


class Constraints:
    """Reads the constraints of one file, and adds `prefix` to their names.

    `features` are those of the file's whole tree. The prefix does not tell them from the others:
    the imports `a` and `a.b` both have names that start with `a.`.
    """

    def __init__(
        self,
        layout: Layout,
        features: Features,
        prefix: str,
        own: Mapping[str, Symbol],
        unattached: set[str],
    ) -> None:
        self._layout, self._features, self._prefix = layout, features, prefix
        self._unattached = unattached
        self._spellings = _QuotedFeatures(own)
        # Each is an error unless a feature of another file has the attribute.
        self.empty_sums: list[tuple[str, ParseError]] = []

    def read(self, line: Line) -> Sentence:
        """Most constraints are also valid in our own syntax, and go through the fast parser."""
        text, spellings = line.text, self._spellings
        if not _READ_DIFFERENTLY.search(_QUOTED.sub('""', text) if '"' in text else text):
            known = len(spellings)
            sentence = fast_parse(text, spellings)
            if sentence is not None and len(spellings) == known:
                return sentence
            while len(spellings) > known:
                spellings.popitem()
        return self.of_tree(self._layout.parse(line, "constraint"), line)

    def of_tree(self, node: Tree[Any], line: Line) -> Sentence:
        return unwind(self._sentence(node, line))

    def _sentence(self, node: Tree[Any], line: Line) -> Call[Sentence]:
        if node.data == "reference":
            return self._feature(node, line)
        if node.data == "comparison":
            return self._comparison(node, line)
        if node.data not in _CONNECTIVES:
            raise self._layout.error(
                "a number or a string is neither true nor false: compare it with one",
                line,
                offset_of(node),
            )
        operands = []
        for child in node.children:
            operands.append((yield self._sentence(child, line)))
        sentence: Sentence = _CONNECTIVES[node.data](*operands)
        return sentence

    def _feature(self, reference: Tree[Any], line: Line) -> Sentence:
        *owner, last = parts_of(reference)
        name = self._prefix + ".".join([*owner, last])
        if name in self._features:
            return Symbol(name)
        feature = self._features.get(self._prefix + ".".join(owner))
        if any(".".join(owner[:length]) in self._unattached for length in range(1, len(owner) + 1)):
            message = f"{shorten(name)} is in an import whose root is not in the tree"
        elif feature is None:
            message = no_such_feature(name, self._features)
        elif last in feature.attributes:
            message = f"{shorten(name)} is an attribute, and only a feature is true or false"
        else:
            message = f"{shorten('.'.join(owner))} has no attribute {shorten(last)}"
        raise self._layout.error(message, line, offset_of(reference))

    def _comparison(self, node: Tree[Any], line: Line) -> Sentence:
        layout, arithmetic = self._layout, Arithmetic(self._features, self._prefix, parts_of)
        try:
            sentence = unwind(arithmetic.comparison(node))
        except ArgumentError as error:
            raise layout.error(str(error), line, offset_of(node)) from None
        for attribute in arithmetic.absent:
            message = f"no feature has the attribute {shorten(attribute)}"
            self.empty_sums.append((attribute, layout.error(message, line, offset_of(node))))
        for name, spelling, attribute in arithmetic.passed_over:
            layout.unused.add(
                line.number,
                f"the attribute {shorten(spelling)} of {shorten(spell_name(name))}",
                f"the sum is of {shorten(attribute)}, and upper and lower case differ",
            )
        return sentence
