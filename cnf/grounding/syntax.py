"""Parses a schema to a tree of limited depth, so that its compiler may recurse."""

from __future__ import annotations

import re
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.errors import shorten
from cnf.parsing.diagnosis import diagnose
from cnf.parsing.grammar import check_delimiters
from cnf.parsing.schema_words import schema_word_fault
from cnf.parsing.signs import Fault, depth_change, masked
from cnf.support.limits import MAX_SCHEMA_NESTING

if TYPE_CHECKING:
    from lark import Lark

TOO_DEEP = f"a schema nests deeper than the limit of {MAX_SCHEMA_NESTING}"
_DIVISOR = r"(?m)// *(?:[0-9]+ *$|\w+ *(?:[\])]|[=!<>]=))"
_INFIX = ("conjunction", "parity", "disjunction", "implies", "backward", "iff", "nand", "nor")


class Node(NamedTuple):
    """A rule of the grammar with its parts, or a token with its text."""

    kind: str
    parts: tuple[Node, ...]
    text: str
    offset: int


def without_comments(text: str) -> str:
    """Comments blanked, so that the brackets and words in them do not affect a token."""
    bare = masked(text)
    check_delimiters(bare)
    for slashes in re.finditer("//", text):
        at = slashes.start()
        if bare[at] == " " and re.match(_DIVISOR, text[at : at + 200]):
            before = bare[max(0, at - 200) : at].rpartition("\n")[2]
            if before.strip() and "#" not in text[at - len(before) : at]:
                raise Fault("// starts a comment: write div to divide, or # for a comment", at)
    return "".join(" " if mask == " " else char for char, mask in zip(text, bare, strict=True))


def parse_tree(text: str, start: str, offset: int = 0) -> Node:
    """`text` stands at `offset` in its statement, and `start` is "statement" or "value"."""
    from lark import UnexpectedInput

    try:
        root = _convert(_lark().parse(text, start), offset, offset, 0)
    except UnexpectedInput as error:
        details = vars(error)
        at_end = getattr(details.get("token"), "type", None) == "$END"
        stop = len(text.rstrip()) if at_end else details["pos_in_stream"]
        expected = set(details.get("expected") or details.get("allowed") or ())
    else:
        if start == "statement":
            _check_reach(root, masked(text))
        return root
    # Not in the handler, since lark's errors cannot be pickled.
    fault = _diagnose(text, stop, expected, start)
    raise Fault(fault.message, fault.offset + offset)


def _convert(tree: Any, shift: int, near: int, depth: int) -> Node:
    if tree is None:
        return Node("absent", (), "", near)
    if isinstance(tree, str):
        token: Any = tree
        return Node(token.type, (), token.value, token.start_pos + shift)
    if depth > MAX_SCHEMA_NESTING:
        raise Fault(TOO_DEEP, near)
    parts = []
    for child in tree.children:
        parts.append(_convert(child, shift, near, depth + 1))
        near = parts[-1].offset
    return Node(str(tree.data), tuple(parts), "", parts[0].offset if parts else near)


def _check_reach(node: Node, bare: str) -> None:
    """In `forall x in S: A nand B & C`, the parser ends the quantifier where the sentence would
    otherwise be refused."""
    for part, following in pairwise(node.parts if node.kind in _INFIX else ()):
        while part.kind in (*_INFIX, "negation"):
            part = part.parts[-1]
        if part.kind == "quantifier" and not _ends_before(part, following.offset, bare):
            raise Fault("add brackets to show how far this quantifier reaches", part.offset)
    for part in node.parts:
        _check_reach(part, bare)


def _ends_before(quantifier: Node, end: int, bare: str) -> bool:
    depth = 0
    for at in range(quantifier.offset, end):
        depth += depth_change(bare[at])
        if depth < 0 or (depth == 0 and bare[at] == "," and at > quantifier.parts[-1].offset):
            return True
    return False


def _diagnose(text: str, stop: int, expected: set[str], start: str) -> Fault:
    bare = masked(text)
    if fault := schema_word_fault(bare, stop):
        return fault
    rest = bare[stop:].strip()
    found = f"not {shorten(rest.split()[0])}" if rest else "but the text ends"
    if rest.startswith("*") and bare[:stop].endswith("*"):
        return Fault("a schema has no powers: multiply, or write the number out", stop)
    if "NUMERAL" in expected:
        return Fault(f"a number, a name or a set belongs here, {found}", stop)
    if expected == {"IDENTIFIER"} or expected == {"_COMMA", "_IN"}:
        return Fault("a variable needs a set, as in forall x in Person: Mortal(x)", stop)
    if "PLUS" in expected:
        return Fault(_value_advice(text, stop, start, found), stop)
    if re.match(r"(?:[=!<>]=|[=<>≠≤≥])(?![=>-])|in\s", rest):
        return Fault("a comparison goes after if, as in for x in S, y in S if x != y: ...", stop)
    if re.match(r"for\s", rest) or re.search(r"(?<![\w.])for\s+$", bare[:stop]):
        return Fault(
            "for starts a line, as in for x in S: P[x], or follows the sentence in all, any or a "
            "count, as in any(P[x] for x in S); elsewhere write forall",
            stop,
        )
    return diagnose(text, stop, is_schema=True)


def _value_advice(text: str, stop: int, start: str, found: str) -> str:
    before, rest = masked(text[:stop]), text[stop:].strip()
    if rest.startswith(("/", "%")):
        return "write div to divide, and mod for the remainder"
    if rest.startswith("."):
        return "a range has two dots, as in 1..N, and a colon follows the last set"
    if sum(map(before.count, "([{")) > sum(map(before.count, ")]}")):
        return f"an operator, a comma or a closing bracket belongs here, {found}"
    if start == "value" or re.match(r"\s*let\s", before):
        return f"an operator belongs here, {found}"
    return f"a colon belongs between the sets and the sentence, {found}"


@cache
def _lark() -> Lark:
    from cnf.parsing.tables import open_extension

    return open_extension(__file__, "schema", start=["statement", "value"])
