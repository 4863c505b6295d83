"""Names that are different symbols, but look alike.

Two names are confusable if they have the same skeleton, a form without homoglyphs, invisible
characters or extra spaces.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Container, Iterable, Iterator

from cnf.errors import escape, shorten
from cnf.text.names import needs_no_quotes, quote, spell_name
from cnf.text.notations import Notations

# Only letters that are drawn just as a Latin one is. Logicians do use both α and a.
_HOMOGLYPHS = str.maketrans(
    "АВЕКМНОРСТХУЅІЈаеорсухѕіјΑΒΕΖΗΙΚΜΝΟΡΤΥΧο’‘ʼ′`´‐‑‒–—−“”„",
    "ABEKMHOPCTXYSIJaeopcyxsijABEZHIKMNOPTYXo" + 6 * "'" + 6 * "-" + 3 * '"',
)


class Lookalikes:
    """Compares each batch of new names with all that came before. Ordinary names cost nothing."""

    def __init__(self) -> None:
        self.odd: dict[str, str] = {}  # by skeleton, each name that differs from its skeleton
        self.notations = Notations()

    def copy(self) -> Lookalikes:
        copy = Lookalikes()
        copy.odd = self.odd.copy()
        copy.notations = self.notations.copy()
        return copy

    def note(self, names: Collection[str]) -> None:
        """Record names for later comparison, with no warning about them."""
        for name in _possibly_odd(names):
            self._confusable(name, ())

    def ambiguities(
        self, names: Collection[str], known: Container[str], exact: Container[str]
    ) -> Iterator[tuple[str, str, str]]:
        """A name, the one that it resembles, and the advice. `known` has the new names too.

        The names in `exact` were written with explicit quotes or escapes, and get no warning.
        """
        joined = "\n".join(names)
        if self.odd or not joined.isascii() or not _has_no_space_or_backtick(joined):
            for name in names:
                other = None if name in exact else self._confusable(name, known)
                if other and other not in exact:
                    yield name, other, _advice(name, other)

    def _confusable(self, name: str, known: Container[str]) -> str | None:
        forms = [_skeleton(name)]
        if not name.isascii():
            forms.append(_skeleton(re.sub("[₀-₉]+", r"_\g<0>", name)))
        for form in forms:
            earlier = self.odd.get(form)
            if earlier and earlier != name and earlier in known:
                return earlier
            if form != name:
                self.odd[form] = name
                if form in known:
                    return form
        return None


def spell_exactly(name: str) -> str:
    """A spelling that marks the name as intended: with redundant quotes, or with escapes."""
    if needs_no_quotes(name):
        return quote(name)
    marked = "".join(
        escape(char) if not char.isascii() or char in " `" else quote(char)[1:-1] for char in name
    )
    return f'"{marked}"'


def is_spelled_exactly(spelling: str, name: str) -> bool:
    return spelling[0] in '"“„' and (needs_no_quotes(name) or "\\u{" in spelling)


def _possibly_odd(names: Collection[str]) -> Iterable[str]:
    """The names that may differ from their skeletons, found without computing each skeleton."""
    joined = "\0".join(names)
    if joined.isascii() and _has_no_space_or_backtick(joined):
        return ()
    odd = [re.escape(char) for char in set(joined) if _skeleton(f"a{char}a") != f"a{char}a"]
    pattern = re.compile("|".join([*odd, r" (?:[ ,()\[\]\0]|$)|[,()\[\]\0] "]))
    return (
        filter(lambda name: name[0] == " " or pattern.search(name), names)
        if joined[0] == " " or pattern.search(joined)
        else ()
    )


def _has_no_space_or_backtick(text: str) -> bool:
    return " " not in text and "\t" not in text and "`" not in text


def _skeleton(name: str) -> str:
    if name.isascii() and _has_no_space_or_backtick(name):
        return name
    seen = "".join(char for char in name.translate(_HOMOGLYPHS) if not _is_invisible(char))
    words = " ".join(unicodedata.normalize("NFKC", seen[:1000]).split()) + seen[1000:]
    return re.sub(r" ?([,()\[\]]) ?", r"\1", words)


def _is_invisible(char: str) -> bool:
    return (
        unicodedata.category(char) == "Cf" or "\ufe00" <= char <= "\ufe0f" or char in "\u034f\u3164"
    )


def _advice(name: str, other: str) -> str:
    odd, usual = (other, name) if _skeleton(name) == name else (name, other)
    strange = next((char for char in odd if not char.isascii() and char not in usual), None)
    difference = (
        f"has {unicodedata.name(strange, escape(strange))}"
        if strange
        else "differs in its spaces or marks"
    )
    odd_one, usual_one = shorten(spell_name(odd)), shorten(spell_name(usual))
    return (
        f"{odd_one} and {usual_one} look alike, but are two symbols (the first {difference}): "
        f"write {usual_one} for both, or {shorten(spell_exactly(odd), 200)} to keep them apart"
    )
