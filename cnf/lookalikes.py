"""Names that are different symbols, and that a reader would take for one, or for a sentence."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Container, Iterable, Iterator
from string import ascii_uppercase

from cnf.errors import escape, shorten
from cnf.names import needs_no_quotes, quote, spell_name

# Only letters that are drawn just as a Latin one is. Logicians do use both α and a.
_TWINS = str.maketrans(
    "АВЕКМНОРСТХУЅІЈаеорсухѕіјΑΒΕΖΗΙΚΜΝΟΡΤΥΧο’‘ʼ′`´‐‑‒–—−“”„",
    "ABEKMHOPCTXYSIJaeopcyxsijABEZHIKMNOPTYXo" + 6 * "'" + 6 * "-" + 3 * '"',
)
_INNER_V = re.compile(r"[vV](?<=\w.)\(?[^\W\d]")
_WITH_V = r"(?m)^\w{1,40}?[vV]\(?[^\W\d]\w{0,200}\)?$"
_LETTER = r"[A-Za-z]\d*"


class Lookalikes:
    """Compares each batch of new names with all that came before. Ordinary names cost nothing."""

    def __init__(self) -> None:
        self.odd: dict[str, str] = {}  # by its outward form, each name that differs from that
        self.waiting: dict[str, str] = {}  # PvQ under P and under Q, until one of them is known

    def copy(self) -> Lookalikes:
        twin = Lookalikes()
        twin.odd, twin.waiting = self.odd.copy(), self.waiting.copy()
        return twin

    def note(self, names: Collection[str]) -> None:
        """Remember names that are not in doubt themselves."""
        for name in _possibly_odd(names):
            self._twin(name, ())

    def doubts(
        self, names: Collection[str], known: Container[str], exact: Container[str]
    ) -> Iterator[tuple[str, str, str]]:
        """A name, the one that it resembles, and the advice. `known` has the new names too.

        The names in `exact` were written so as to leave no doubt.
        """
        joined = "\n".join(names)
        if self.odd or not joined.isascii() or not _is_tidy(joined):
            for name in names:
                twin = None if name in exact else self._twin(name, known)
                if twin and twin not in exact:
                    yield name, twin, _advice(name, twin)
        with_v = re.findall(_WITH_V, joined) if _INNER_V.search(joined) else []
        if not with_v and not self.waiting:
            return
        awaited = filter(None, map(self.waiting.get, names if self.waiting else ()))
        for name in dict.fromkeys([*with_v, *awaited]):
            parts = name in known and name not in exact and disjuncts_in(name, known)
            if parts:
                self.waiting = {part: each for part, each in self.waiting.items() if each != name}
                yield name, name, hidden_or_advice(name, parts)
            elif parts is None and re.fullmatch(rf"{_LETTER}(?:v{_LETTER})+", name):
                self.waiting.update(dict.fromkeys(name.split("v"), name))

    def _twin(self, name: str, known: Container[str]) -> str | None:
        forms = [_outward_form(name)]
        if not name.isascii():
            forms.append(_outward_form(re.sub("[₀-₉]+", r"_\g<0>", name)))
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
    """In a way that shows the name to be meant: with quotes that it does not need, or an escape."""
    if needs_no_quotes(name):
        return quote(name)
    marked = "".join(
        escape(char) if not char.isascii() or char in " `" else quote(char)[1:-1] for char in name
    )
    return f'"{marked}"'


def is_spelled_exactly(spelling: str, name: str) -> bool:
    return spelling[0] in '"“„' and (needs_no_quotes(name) or "\\u{" in spelling)


def _possibly_odd(names: Collection[str]) -> Iterable[str]:
    """All whose outward form is not the name itself, found without working out each one's."""
    joined = "\0".join(names)
    if joined.isascii() and _is_tidy(joined):
        return ()
    odd = [re.escape(char) for char in set(joined) if _outward_form(f"a{char}a") != f"a{char}a"]
    pattern = re.compile("|".join([*odd, r" (?:[ ,()\[\]\0]|$)|[,()\[\]\0] "]))
    return (
        filter(lambda name: name[0] == " " or pattern.search(name), names)
        if joined[0] == " " or pattern.search(joined)
        else ()
    )


def _is_tidy(text: str) -> bool:
    return " " not in text and "\t" not in text and "`" not in text


def _outward_form(name: str) -> str:
    if name.isascii() and _is_tidy(name):
        return name
    seen = "".join(char for char in name.translate(_TWINS) if not _is_invisible(char))
    words = " ".join(unicodedata.normalize("NFKC", seen[:1000]).split()) + seen[1000:]
    return re.sub(r" ?([,()\[\]]) ?", r"\1", words)


def _is_invisible(char: str) -> bool:
    return (
        unicodedata.category(char) == "Cf" or "\ufe00" <= char <= "\ufe0f" or char in "\u034f\u3164"
    )


def _advice(name: str, twin: str) -> str:
    odd, usual = (twin, name) if _outward_form(name) == name else (name, twin)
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


def hidden_or_advice(name: str, parts: list[str]) -> str:
    return (
        f"{shorten(name)} is read as one symbol: write {shorten(' | '.join(parts))} "
        f"for 'or', or {shorten(quote(name))} for the symbol"
    )


def disjuncts_in(name: str, known: Container[str]) -> list[str] | None:
    """P and Q for PvQ. Longer parts must all be known, since so many words have a v in them."""
    for letter in "vV":
        parts = re.sub(rf"(?<={letter})\((\w+)\)$", r"\1", name).split(letter)
        if len(set(parts)) == len(parts) > 1:
            are_letters = (letter == "v" or "".join(parts) in ascii_uppercase) and all(
                re.fullmatch(_LETTER, part) for part in parts
            )
            is_one_case = len({part[:1].isupper() for part in parts}) == 1
            if (any if are_letters and is_one_case else all)(part in known for part in parts):
                return parts
    return None
