"""Names that are different symbols, and that a reader would take for one."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Container, Iterable, Iterator

from cnf.errors import escape, shorten
from cnf.text.names import needs_no_quotes, quote, spell_name
from cnf.text.notations import Notations

# Only letters that are drawn just as a Latin one is. Logicians do use both α and a.
_TWINS = str.maketrans(
    "АВЕКМНОРСТХУЅІЈаеорсухѕіјΑΒΕΖΗΙΚΜΝΟΡΤΥΧο’‘ʼ′`´‐‑‒–—−“”„",
    "ABEKMHOPCTXYSIJaeopcyxsijABEZHIKMNOPTYXo" + 6 * "'" + 6 * "-" + 3 * '"',
)


class Lookalikes:
    """Compares each batch of new names with all that came before. Ordinary names cost nothing."""

    def __init__(self) -> None:
        self.odd: dict[str, str] = {}  # by its outward form, each name that differs from that
        self.notations = Notations()

    def copy(self) -> Lookalikes:
        twin = Lookalikes()
        twin.odd, twin.notations = self.odd.copy(), self.notations.copy()
        return twin

    def note(self, names: Collection[str]) -> None:
        """Remember names that are not in doubt themselves."""
        for name in _possibly_odd(names):
            self._twin(name, ())

    def ambiguities(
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
