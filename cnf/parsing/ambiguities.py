"""Ambiguity warnings, for text that parses but may mean something else.

Each warning says how to write both meanings.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from cnf.errors import shorten
from cnf.parsing.signs import depth_change, masked
from cnf.text.names import QUOTED_OR_UNCLOSED, connective_called, quote

_CONNECTIVES = {"and": " & ", "or": " | ", "xor": " xor ", "implies": " => ", "iff": " <=> "}
_TOUCHING_COMMENT = (
    rf"{QUOTED_OR_UNCLOSED}|(?<![\w.])(?P<name>[^\W\d][\w.]*)(?P<mark>#|//)(?P<rest>[\w#/.]*)"
    rf"|(?:#|//).*"
)


def ambiguities_in_query(text: str, spellings: Iterable[str]) -> Iterator[str]:
    yield from filter(None, [touching_comment(text), *map(call_like_connective, spellings)])
    yield from _turnstile_ambiguities(masked(text))


def ambiguities_in_rule(text: str, is_prolog: bool) -> Iterator[str]:
    bare = masked(text)
    if re.search(r"\s\|-\S", bare):
        yield from _turnstile_ambiguities(bare)
    if re.fullmatch(r"\s*\[+\s*[\w.]+\s*\]+\s*", bare):
        heading = shorten(text.strip())
        yield (
            f"{heading} is read as a fact: write it without the brackets, or start the line with # "
            "if it is a heading"
        )
    if is_prolog and re.search(r":-(?s:.*)(?<![\w.])fail(?![\w.(\[])", bare):
        yield 'fail is read as a symbol: write false for Prolog\'s fail, or "fail" for the symbol'
    if found := re.search(r"\b[a-z]\w*\(([A-Z])[,)].*<-(?![->]).*[(,] *\1[,)]", bare[:1000]):
        yield (
            f"{found[1]} is read as part of a name, since no variable is bound: "
            f"start with forall {found[1]} in {{ann, bob}}:, or put the names in double quotes"
        )


def _turnstile_ambiguities(bare: str) -> Iterator[str]:
    is_only_dash = len(re.findall(r"(?<![<-])-(?!-?>)", bare)) == 1
    if is_only_dash and re.search(r"\|-[^\s]", bare) and not re.search(r"\|-+\s", bare):
        yield "|- is read as 'or not': write | ~ for that, or put a space after it for 'entails'"


def touching_comment(line: str) -> str | None:
    if "#" not in line and "//" not in line:
        return None
    found = next((each for each in re.finditer(_TOUCHING_COMMENT, line) if each["name"]), None)
    if found is None:
        return None
    name, mark = shorten(found["name"]), found["mark"]
    return (
        f"{mark} starts a comment, so the name is {name} and the rest of the line is not read: "
        f"put a space before {mark}, or write {shorten(quote(found[0]))} for a name"
    )


def call_like_connective(spelling: str) -> str | None:
    name = "".join(spelling.split())
    if spelling[0] in '"“„' or not connective_called(name):
        return None
    return (
        f"{shorten(name)} is read as one symbol: write {shorten(spelled_out(name), 200)} for the "
        f"connective, or {shorten(quote(name), 200)} for the symbol"
    )


def spelled_out(call: str, depth: int = 0) -> str:
    """A call such as Equivalent(a, b) in our notation. Other text stays as it is."""
    meaning = connective_called(call) if depth < 10 else None
    if meaning is None:
        return call
    inside = call[re.search(r"[(\[]", call).end() : -1].strip()  # type: ignore[union-attr]
    lists = (
        split_at_commas(each[1:-1]) if each[:1] == "[" else [each]
        for each in split_at_commas(inside)
    )
    items = [spelled_out(item, depth + 1) for each in lists for item in each]
    grouped = [item if re.fullmatch(r"~?[^\s]+", item) else f"({item})" for item in items]
    return _joined(meaning, items, grouped)


def _joined(meaning: str, items: Sequence[str], grouped: Sequence[str]) -> str:
    if meaning == "not":
        return " & ".join(f"~{item}" for item in grouped)
    if meaning in ("nand", "nor"):
        return f"~({_CONNECTIVES['and' if meaning == 'nand' else 'or'].join(grouped)})"
    if meaning == "ite" and len(items) == 3:
        return "({0} => {1}) & (~{0} => {2})".format(*grouped)
    if meaning == "iff" and len(items) > 2:
        return " & ".join(f"({grouped[0]} <=> {item})" for item in grouped[1:])
    if meaning in _CONNECTIVES or meaning == "ite":
        return _CONNECTIVES.get(meaning, " => ").join(grouped)
    word, _, bound = meaning.partition(" ")
    if not bound and items[-1].isdecimal():
        items = [items[-1], *items[:-1]]
    return f"{word}({', '.join([bound, *items] if bound else items)})"


def split_at_commas(text: str) -> list[str]:
    """Split at the commas that are outside brackets."""
    items, depth, start = [], 0, 0
    for mark in re.finditer(r"[(\[{)\]},]", masked(text)):
        depth += depth_change(mark[0])
        if mark[0] == "," and not depth:
            items.append(text[start : mark.start()].strip())
            start = mark.end()
    items.append(text[start:].strip())
    return items
