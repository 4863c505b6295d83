"""Text that holds several things: a list of names or of sentences, or an argument."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import TYPE_CHECKING

from cnf.errors import AmbiguityWarning, ArgumentError, shorten, warn
from cnf.parsing.parser import normalize, parse_from
from cnf.parsing.signs import TURNSTILES, depth_change, masked
from cnf.parsing.statements import BINDER
from cnf.sentence import And, Sentence, Symbol
from cnf.text.names import QUOTED, unquote
from cnf.text.notations import warnings_alone

if TYPE_CHECKING:
    from cnf.grounding import Scope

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


class QuestionReader:
    """Reads the texts of one question that has no knowledge base.

    Whether a name is ambiguous depends on all of them, so the warnings come as the block ends.
    """

    def __init__(self, file: str = "<text>", scope: Scope | None = None) -> None:
        self._file, self._scope = file, scope
        self._known: dict[str, None] = {}
        self._typed: set[str] = set()

    def __enter__(self) -> QuestionReader:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error is None:
            for advice in warnings_alone(self._known, self._typed):
                warn(advice, AmbiguityWarning)

    def sentence(self, text: str) -> Sentence:
        sentence = parse_from(text, self._file, scope=self._scope)
        self._known |= dict.fromkeys(sentence.symbols)
        quoted = set(map(unquote, re.findall(QUOTED, text)))
        self._typed.update(name for name in sentence.symbols if name not in quoted)
        return sentence

    def sentences(self, text: str) -> list[Sentence]:
        """Sentences between commas. A Prolog rule or a sequent keeps its commas."""
        text = normalize(text)
        bare = masked(text)
        if re.search(rf"{TURNSTILES}|[:?]-|<(?:==|[-–—−]+)(?![-–—−=]*>)|[⇐←⟸⟵]", bare):
            return [self.sentence(text)]
        # Blanks stand for what comes before each part, so that an error has the right column.
        return [
            self.sentence(re.sub(r"[^\n]", " ", text[: start + 1]) + text[start + 1 : end])
            for start, end in pairwise([-1, *_outer_commas(bare), len(text)])
        ]

    def argument(self, text: str) -> tuple[list[Sentence], Sentence | None]:
        """The premises and conclusion of `P, P => Q |- Q`. Without a turnstile, just a list."""
        text = normalize(text)
        turnstile = re.search(TURNSTILES, bare := masked(text))
        if turnstile is None:
            return self.sentences(text), None
        whole, before = self.sentence(text), bare[: turnstile.start()].strip(" \t\n$")
        if not before:
            return [], whole
        premises, conclusion = whole.args
        is_set = before.lstrip("\\").startswith("{") and not _outer_commas(before)
        commas = _outer_commas(before.lstrip("\\")[1:] if is_set else before)
        if isinstance(premises, And) and commas:
            return list(premises.args), conclusion
        return [premises], conclusion


def read_list(text: str, file: str = "<text>", scope: Scope | None = None) -> list[Sentence]:
    with QuestionReader(file, scope) as reader:
        return reader.sentences(text)


def without_outer_brackets(text: str) -> str:
    """`(A, B)` as ` A, B `, for a list that was written as the arguments of a call."""
    bare = masked(text)
    start, end = bare.find("("), bare.rfind(")")
    is_wrapped = 0 <= start < end and not (bare[:start] + bare[end + 1 :]).strip()
    if is_wrapped and not _outer_commas(bare) and _outer_commas(bare[start + 1 : end]):
        return f"{text[:start]} {text[start + 1 : end]}"
    return text


def _without_commas(found: re.Match[str]) -> str:
    """A generator has no colon of its own: its bindings end at its closing bracket."""
    depth = 0
    for char in found[0]:
        depth += depth_change(char)
        if depth < 0:
            rest = re.sub(rf"{BINDER}[^:]*:", _without_commas, found[0][3:])
            return found[0][:3] + rest
    return found[0].replace(",", " ")


def _outer_commas(bare: str) -> list[int]:
    depth, commas = 0, []
    # The commas between a quantifier and its colon separate its bindings.
    bare = re.sub(rf"{BINDER}[^:]*:", _without_commas, bare) if ":" in bare else bare
    for mark in re.finditer(r"[(\[{}\])]|(?<!\\),(?![₀-₉])", bare):
        depth += depth_change(mark[0])
        if mark[0] == "," and not depth:
            commas.append(mark.start())
    return commas
