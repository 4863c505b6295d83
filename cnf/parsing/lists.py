"""Text that holds several things: a list of names or of sentences, or an argument."""

from __future__ import annotations

import re
from itertools import pairwise
from string import ascii_uppercase

from cnf.errors import AmbiguityWarning, ArgumentError, shorten, warn
from cnf.lookalikes import disjuncts_in, hidden_or_advice
from cnf.names import QUOTED, quote
from cnf.parsing.parser import normalize, parse_from
from cnf.parsing.signs import TURNSTILES, masked
from cnf.sentence import And, Sentence, Symbol

_LISTED_NAME = rf"(?:{QUOTED}|\[[^\]]*\]|\([^)]*\)|[^,\s])+"
_RANGE = r"(\w*?)([0-9]{0,6}):([0-9]{1,6})|([a-zA-Z]):([a-zA-Z])"


def listed_names(text: str) -> tuple[list[str], bool]:
    """The names between spaces and commas, and whether the text is just one of them.

    Ranges are written as for sympy: `x1:4` is x1, x2 and x3, and `a:c` is a, b and c.
    """
    words, names = re.findall(_LISTED_NAME, text), list[str]()
    if not words:
        raise ArgumentError("there is no name in the text")
    for word in words:
        span = re.fullmatch(_RANGE, word)
        if span and span[3]:
            names += [f"{span[1]}{number}" for number in range(int(span[2] or 0), int(span[3]))]
        elif span:
            names += filter(str.isalpha, map(chr, range(ord(span[4]), ord(span[5]) + 1)))
        elif isinstance(symbol := parse_from(word, "<text>"), Symbol):
            names.append(symbol.name)
        else:
            raise ArgumentError(f"{shorten(word)} is not a name: put it in double quotes")
    return names, [text.strip()] == words and not span


def read_alone(text: str, file: str = "<text>") -> Sentence:
    """With no knowledge base to tell, `PvQ` is in doubt even when P and Q are nowhere else."""
    sentence = parse_from(text, file)
    known = {*sentence.symbols, *ascii_uppercase}
    for name in sentence.symbols if "v" in text.lower() else ():
        parts = disjuncts_in(name, known if "v" in name else sentence.symbols)
        if parts and quote(name) not in text:
            warn(hidden_or_advice(name, parts), AmbiguityWarning)
    return sentence


def read_list(text: str, file: str = "<text>") -> list[Sentence]:
    """Sentences between commas. A Prolog rule or a sequent keeps its commas."""
    text = normalize(text)
    bare = masked(text)
    if re.search(rf"{TURNSTILES}|[:?]-|<(?:==|[-–—−]+)(?![-–—−=]*>)|[⇐←⟸⟵]", bare):
        return [read_alone(text, file)]
    cuts = [-1, *_outer_commas(bare), len(text)]
    return [_part(text, start + 1, end, file) for start, end in pairwise(cuts)]


def without_outer_brackets(text: str) -> str:
    """`(A, B)` as ` A, B `, for a list that was written as the arguments of a call."""
    bare = masked(text)
    start, end = bare.find("("), bare.rfind(")")
    is_wrapped = 0 <= start < end and not (bare[:start] + bare[end + 1 :]).strip()
    if is_wrapped and not _outer_commas(bare) and _outer_commas(bare[start + 1 : end]):
        return f"{text[:start]} {text[start + 1 : end]}"
    return text


def read_argument(text: str, file: str = "<text>") -> tuple[list[Sentence], Sentence | None]:
    """The premises and the conclusion of `P, P => Q |- Q`. Without a turnstile, just a list."""
    text = normalize(text)
    turnstile = re.search(TURNSTILES, bare := masked(text))
    if turnstile is None:
        return read_list(text, file), None
    whole, before = read_alone(text, file), bare[: turnstile.start()].strip(" \t\n$")
    if not before:
        return [], whole
    premises, conclusion = whole.args
    is_list = isinstance(premises, And) and _outer_commas(before.lstrip("\\{"))
    return list(premises.args) if is_list else [premises], conclusion


def _outer_commas(bare: str) -> list[int]:
    depth, commas = 0, []
    for mark in re.finditer(r"[(\[{}\])]|(?<!\\),(?![₀-₉])", bare):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if mark[0] == "," and not depth:
            commas.append(mark.start())
    return commas


def _part(text: str, start: int, end: int, file: str) -> Sentence:
    """Blanks stand for what comes before, so that an error has its place."""
    return read_alone(re.sub(r"[^\n]", " ", text[:start]) + text[start:end], file)
